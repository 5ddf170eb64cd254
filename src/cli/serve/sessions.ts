/** The calls that keep a model open. A server holds one session, until any call other than a question to it. */
import { createHash } from "node:crypto";
import { modelOf, type ParsedModel } from "../../api/parse.js";
import { programSession } from "../../api/sessions/program-session.js";
import { separatorSession } from "../../api/sessions/separator-session.js";
import type { Session } from "../../api/sessions/session.js";
import { fail } from "../../model/diagnostics.js";

type Options = Record<string, unknown>;

let current: Session | undefined;

export const OPENING_CALLS = {
  openSeparator: (model: ParsedModel, options: Options) => keep(separatorSession(modelOf(model, options), options)),
  openProgram: async (model: ParsedModel, options: Options) =>
    keep(await programSession(modelOf(model, options), options)),
};

/** A client that has lost its server opens the session again, and sees by the fingerprint that it is the same. */
function keep(session: Session): object {
  current = session;
  return {
    ...session.opening,
    fingerprint: createHash("sha256").update(JSON.stringify(session.identity)).digest("hex"),
  };
}

export function askSession([question, ...inputs]: readonly unknown[]): object {
  const questions = current?.questions ?? {};
  if (typeof question !== "string" || !Object.hasOwn(questions, question))
    fail("usage", { code: "usage", message: `no open model answers the question ${JSON.stringify(question)}` });
  return questions[question](...(inputs as never[]));
}

export function closeSession(): void {
  current = undefined;
}
