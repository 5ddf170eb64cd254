/** The Share button, and the links that it makes. */
import type { Diagnostic } from "../model/diagnostics.js";
import type { Desk } from "./desk.js";
import { element } from "./elements.js";
import { reportingFailures } from "./problems.js";
import { documentIn, fragmentOf } from "./shared-link.js";

/** Resolves once the link that the page was opened with, if any, is shown. */
export function offerSharing(desk: Desk, onRefusal: (diagnostics: readonly Diagnostic[]) => void): Promise<void> {
  const field = element<HTMLInputElement>("link");

  async function share(): Promise<void> {
    field.value = new URL(await fragmentOf(desk.current()), location.href).href;
    element<HTMLDialogElement>("sharing").showModal();
    field.select();
  }

  async function follow(): Promise<void> {
    const shared = await documentIn(location.hash);
    if (shared === undefined) return;
    // Or each reload would open the link's files again.
    history.replaceState(null, "", location.pathname + location.search);
    await desk.receive(shared.name, shared.workspace);
  }

  element("share").addEventListener("click", () => void reportingFailures(share, onRefusal));
  // Without HTTPS there is no clipboard; the link can still be copied from its field.
  element("copy").hidden = !isSecureContext;
  element("copy").addEventListener("click", () => void navigator.clipboard.writeText(field.value));
  addEventListener("hashchange", () => void reportingFailures(follow, onRefusal));
  return reportingFailures(follow, onRefusal);
}
