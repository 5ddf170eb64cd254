/** `dsc convert`: a model in another format, with its products as they are. */
import { Option, type Command } from "commander";
import { CONVERT_TARGETS, type ConvertTarget } from "../../api/convert.js";
import { convertModel } from "../../codegen/convert/convert-model.js";
import { fail } from "../../model/diagnostics.js";
import { FORMATS } from "../../parser/read-options.js";
import { modelLines } from "../../report/summary.js";
import { loadModel } from "../load-model.js";
import { examples, modelCommand, type ModelOptions } from "../options.js";
import { checkEnding } from "../output-ending.js";
import { endingAmong, printWritten, refuseSharedOutput } from "../output-path.js";
import { isStandardOutput, writeOutput } from "../output.js";

interface Options extends ModelOptions {
  output?: string;
  to?: ConvertTarget;
}

export function convertCommand(): Command {
  const to = new Option("--to <format>", "what to write (default: by the ending of -o, else dsm)");
  return modelCommand("convert", "write a model in another format, with its products as they are or as a QUBO")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .addOption(to.choices(CONVERT_TARGETS))
    .addHelpText(
      "after",
      examples(
        "dsc convert theirs.qplib -o readable.dsm",
        "dsc convert model.dsm --to pip",
        "dsc convert model.dsm -o model.qubo",
      ),
    )
    .action(convert);
}

async function convert(path: string, options: Options): Promise<void> {
  const { output = "-" } = options;
  const to = targetFor(output, options.to);
  refuseSharedOutput(output, options);
  const model = loadModel(path, options);
  await writeOutput(output, convertModel(model, to));
  const wrote = `wrote ${isStandardOutput(output) ? "to standard output" : output} as ${to}`;
  printWritten(output, options, { to, readAs: model.readAs }, [...modelLines(model), wrote]);
}

export function targetFor(output: string, chosen: ConvertTarget | undefined): ConvertTarget {
  const to = chosen ?? targetOf(output);
  const hint = `convert writes .${CONVERT_TARGETS.join(", .")}`;
  checkEnding(output, { content: to, isChosen: chosen !== undefined, hint });
  return to;
}

function targetOf(output: string): ConvertTarget {
  if (endingAmong(output, ["json"])) return "bqm";
  const target = endingAmong(output, CONVERT_TARGETS);
  const format = endingAmong(output, FORMATS);
  if (target !== undefined || format === undefined) return target ?? "dsm";
  const message = `convert writes ${CONVERT_TARGETS.join(", ")}, but not ${format}`;
  return fail("usage", { code: "usage", message, hint: "for a linear model in MPS, use dsc compile" });
}
