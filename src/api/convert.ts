/** `convert`: a model in another format, with its products as they are or as a QUBO. */
import { CONVERT_TARGETS, convertModel, type ConvertTarget } from "../codegen/convert/convert-model.js";
import { checkChoice } from "./check-options.js";
import { modelOf, type ModelSource, type ParseOptions } from "./parse.js";

export { CONVERT_TARGETS, type ConvertTarget };

export interface ConvertOptions extends ParseOptions {
  /** "dsm" by default. */
  to?: ConvertTarget;
}

export interface ConvertResult {
  to: ConvertTarget;
  readAs: string;
  /** The file. */
  text: string;
}

export function convert(source: ModelSource, options: ConvertOptions = {}): ConvertResult {
  const { to = "dsm" } = options;
  checkChoice("to", to, CONVERT_TARGETS);
  const model = modelOf(source, options);
  return { to, readAs: model.readAs, text: [...convertModel(model, to)].join("") };
}
