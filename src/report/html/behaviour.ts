/**
 * What the report does in a browser: show the solution, highlight the chosen block or case, and zoom.
 * A report embeds the source text of these functions, so they use nothing but each other and the DOM.
 */

export function behaviourScript(): string {
  const reactions = [
    attachBehaviour,
    respondToClick,
    blockAt,
    respondToChange,
    overruleOthers,
    revealCase,
    letGo,
    zoom,
  ];
  const drawing = [highlight, highlightBlock, showValues, showNode, valuesIn, listed];
  return `${[...reactions, ...drawing].join("\n")}\n${attachBehaviour.name}(document.querySelector(".report"));`;
}

export function attachBehaviour(report: HTMLElement): void {
  report.addEventListener(
    "click",
    (event) => event.target instanceof Element && respondToClick(report, event.target, event),
  );
  report.addEventListener("change", ({ target }) => respondToChange(report, target));
  // A toggle event does not bubble.
  report.addEventListener("toggle", () => highlight(report), true);
  report.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    const summary = report.querySelector<HTMLElement>(".block[open] summary");
    if (letGo(report.querySelector(".block[open]"))) return highlight(report);
    summary?.focus();
    summary?.click();
  });
  highlight(report);
}

function respondToClick(report: HTMLElement, target: Element, event: MouseEvent): void {
  const factor = target.closest<HTMLElement>("[data-zoom]")?.dataset.zoom;
  if (factor !== undefined) zoom(target.closest(".card"), Number(factor));

  const button = target.closest("[aria-pressed]");
  if (button !== null) {
    const wasPressed = button.getAttribute("aria-pressed") === "true";
    letGo(report);
    button.setAttribute("aria-pressed", String(!wasPressed));
    highlight(report);
    revealCase(report);
  }

  const block = blockAt(report, target, event);
  const panel = report.querySelector<HTMLDetailsElement>(`.block[data-block="${block}"]`);
  if (panel !== null) panel.open = true;
  const summary = panel?.querySelector("summary") ?? target.closest("summary");
  summary?.focus({ preventScroll: true });
  // The block that closes, and a picture of another height, move the one that opens.
  requestAnimationFrame(() => {
    if (summary === null) return;
    highlight(report);
    summary.scrollIntoView({ block: "nearest" });
  });
}

/** Blocks share nodes, and their edges between two groups lie on each other. There the open one is meant. */
function blockAt(report: HTMLElement, target: Element, { clientX, clientY }: MouseEvent): string | undefined {
  const shape = target.closest("[data-blocks]");
  if (shape === null) return undefined;
  const open = report.querySelector<HTMLElement>(".block[open]")?.dataset.block ?? "";
  const beneath = (report.getRootNode() as Document | ShadowRoot).elementsFromPoint(clientX, clientY);
  // The pointer misses a dashed line in its gaps.
  const alike = shape.closest("svg")?.querySelectorAll(`[d="${target.getAttribute("d")}"]`) ?? [];
  const isOpen = (other: Element): boolean => listed(other.closest("[data-blocks]"), "data-blocks").includes(open);
  return [shape, ...beneath, ...alike].some(isOpen) ? open : listed(shape, "data-blocks").at(0);
}

function respondToChange(report: HTMLElement, target: EventTarget | null): void {
  if (!(target instanceof HTMLSelectElement)) return highlight(report);
  overruleOthers(target);
  report.querySelector("[aria-pressed=true]")?.setAttribute("aria-pressed", "false");
  highlight(report);
  revealCase(report);
}

/** A branch variable's new value frees those that the precedences, or the list of possible faces, do not allow with it. */
function overruleOthers(changed: HTMLSelectElement): void {
  const picker = changed.closest("fieldset");
  const selects = [...(picker?.querySelectorAll("select") ?? [])];
  const wanted = valuesIn(changed.value);
  const isListed = picker?.hasAttribute("data-faces");
  let faces = listed(picker, "data-faces").map((mask) => parseInt(mask, 36));
  for (const select of new Set([changed, ...selects])) {
    // The options are "free", 0 and 1.
    if (select.selectedIndex === 0) continue;
    const left = faces.filter((mask) => ((mask >> selects.indexOf(select)) & 1) === select.selectedIndex - 1);
    const clashes = [...valuesIn(select.value)].some(([variable, value]) => (wanted.get(variable) ?? value) !== value);
    if (clashes || (isListed && left.length === 0)) select.selectedIndex = 0;
    else faces = left;
  }
}

/** The page around the report may have scrolled the picture away, and the zoom what the case fixes. */
function revealCase(report: HTMLElement): void {
  const frame = report.querySelector(".picture .in-case .frame");
  for (const part of [frame?.querySelector(".node.fixed"), frame])
    part?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** Returns whether anything was chosen. */
function letGo(scope: Element | null): boolean {
  const pressed = scope?.querySelector("[aria-pressed=true]") ?? null;
  const selects = [...(scope?.querySelectorAll("select") ?? [])].filter(({ value }) => value !== "");
  pressed?.setAttribute("aria-pressed", "false");
  for (const select of selects) select.value = "";
  return pressed !== null || selects.length > 0;
}

/** The picture grows inside its frame, about the middle of what is in view. */
function zoom(card: Element | null, factor: number): void {
  const frame = card?.querySelector<HTMLElement>("figure:not([hidden]) .frame");
  if (!frame) return;
  const before = Number(frame.style.getPropertyValue("--zoom") || 1);
  const after = Math.min(16, Math.max(1, before * factor));
  const left = ((frame.scrollLeft + frame.clientWidth / 2) * after) / before - frame.clientWidth / 2;
  const top = ((frame.scrollTop + frame.clientHeight / 2) * after) / before - frame.clientHeight / 2;
  frame.style.setProperty("--zoom", String(after));
  frame.scrollTo(left, top);
}

/** Brings the pictures in line with what is chosen, and with the solution in the header. */
export function highlight(report: HTMLElement): void {
  const solution = report.querySelector<HTMLElement>("[data-solution]")?.dataset.solution;
  const solutionFor = new Map<Element | null, Map<string, string>>();
  for (const box of report.querySelectorAll<HTMLInputElement>(".shows-solution")) {
    box.parentElement?.toggleAttribute("hidden", !solution);
    if (box.checked) solutionFor.set(box.closest(".card"), valuesIn(solution));
  }
  for (const card of report.querySelectorAll(".recovered")) showValues(card, solutionFor.get(card), false);
  const card = report.querySelector(".picture");
  if (card !== null) highlightBlock(report, card, solutionFor.get(card));
  // For the fitting of the labels.
  report.dispatchEvent(new Event("highlight"));
}

function highlightBlock(report: HTMLElement, card: Element, solution: Map<string, string> | undefined): void {
  const panel = report.querySelector<HTMLElement>(".block[open]");
  const block = panel?.dataset.block;
  const figure = card.querySelector(`figure[data-of="${block}"]`) ?? card.querySelector("figure");
  if (figure === null) return;
  for (const other of card.querySelectorAll("figure")) other.hidden = other !== figure;
  const view = figure.querySelector(`view[data-of="${block}"]`) ?? figure.querySelector("view");
  const box = view?.getAttribute("viewBox");
  if (box && box !== view?.parentElement?.getAttribute("viewBox")) {
    view?.parentElement?.setAttribute("viewBox", box);
    // What was in view under the zoom may now be an empty corner.
    zoom(card, 0);
  }
  for (const shape of figure.querySelectorAll("[data-blocks]")) {
    shape.classList.toggle("faded", block !== undefined && !listed(shape, "data-blocks").includes(block));
  }

  const button = panel?.querySelector<HTMLElement>("[aria-pressed=true]");
  const selected = Array.from(panel?.querySelectorAll("select") ?? [], ({ value }) => value);
  const fixed = valuesIn(button?.dataset.fixed ?? selected.join(" "));
  const focus = button?.hasAttribute("data-focus") ? new Set(listed(button, "data-focus")) : undefined;
  const isCase = Boolean(button) || fixed.size > 0;
  showValues(figure, isCase ? fixed : solution, isCase, focus);
  figure.classList.toggle("in-case", isCase);
}

/** In a case, a term fades if it vanishes or becomes linear there, or if it reaches outside the focus. */
function showValues(
  scope: Element,
  given: Map<string, string> | undefined,
  isCase: boolean,
  focus?: Set<string>,
): void {
  const values = given ?? new Map<string, string>();
  for (const shape of scope.querySelectorAll<SVGElement>("[data-variables]")) {
    const variables = listed(shape, "data-variables");
    shape.classList.toggle("fixed", isCase && variables.some((variable) => values.has(variable)));
    shape.classList.toggle("outside", focus !== undefined && !variables.some((variable) => focus.has(variable)));
    if (shape.classList.contains("node"))
      showNode(
        shape,
        variables.map((variable) => values.get(variable)),
        isCase,
      );
  }
  for (const shape of scope.querySelectorAll("[data-terms]")) {
    const terms = listed(shape, "data-terms").map((term) => term.split(",").map((factor) => factor.split("=")));
    const areGone = terms.every((factors) => {
      const fixed = factors.filter(([variable]) => values.has(variable));
      const isZero = fixed.some(([variable, zero]) => values.get(variable) === zero);
      return isZero || (fixed.length > 0 && factors.length - fixed.length < 2);
    });
    const areOutside = terms.every((factors) => factors.some(([variable]) => focus?.has(variable) === false));
    shape.classList.toggle("fixed", isCase && areGone);
    shape.classList.toggle("outside", areOutside);
  }
}

/**
 * A variable shows its value. A one-hot group takes the name of the member that is 1, and a colour for it.
 * Failing that, it names the members that a case rules out.
 */
function showNode(node: SVGElement, values: readonly (string | undefined)[], isCase: boolean): void {
  const [value, label] = [node.querySelector(".value"), node.querySelector(".label")];
  if (value === null || label === null) return;
  if (node.dataset.labels === undefined) {
    value.textContent = values[0]?.replace("-", "−") ?? "";
    value.classList.toggle("wide", value.textContent.length > 2);
    node.classList.toggle("on", !isCase && Number(values[0]) > 0);
    return;
  }
  const chosen = values.indexOf("1");
  const [whole, ...members] = JSON.parse(node.dataset.labels) as string[];
  const off = members.filter((_, at) => values[at] !== undefined);
  if (chosen >= 0) label.textContent = members[chosen];
  else if (off.length === 0 || off.length === members.length) label.textContent = whole;
  else label.textContent = off.length === 1 ? off[0] : `${off[0]} +${off.length - 1}`;
  const shown = chosen < 0 ? values.find((member) => member !== undefined) : isCase ? "1" : "";
  value.textContent = shown?.replace("-", "−") ?? "";
  node.classList.toggle("chosen-member", !isCase && chosen >= 0);
  node.style.setProperty("--member", String(chosen));
}

/** Of a text such as "3=0 5=1". */
function valuesIn(text = ""): Map<string, string> {
  return new Map(text.split(" ").flatMap((entry) => (entry === "" ? [] : [entry.split("=") as [string, string]])));
}

function listed(element: Element | null, attribute: string): string[] {
  return element?.getAttribute(attribute)?.split(" ").filter(Boolean) ?? [];
}
