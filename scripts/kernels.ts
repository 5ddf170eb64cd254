/** Compiles each folder of AssemblyScript kernels into a module that holds its bytes, unless that is newer than its sources. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDERS = [
  "../src/relax/semidefinite/kernels",
  "../src/solve/bounders/cycles/kernels",
  "../src/solve/bounders/values/kernels",
  "../src/solve/heuristics/simd/kernels",
];
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert"];

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export default function buildKernels(): void {
  for (const folder of FOLDERS) compile(fileURLToPath(new URL(folder, import.meta.url)));
}

function compile(sources: string): void {
  const output = join(sources, "../kernel-bytes.js");
  const inputs = [fileURLToPath(import.meta.url), ...readdirSync(sources).map((name) => join(sources, name))];
  if (inputs.every((input) => changedAt(input) < changedAt(output))) return;
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  const folder = mkdtempSync(join(tmpdir(), "dsc-kernels-"));
  try {
    // The compiler is itself WebAssembly, and optimising it takes several times as long as running it.
    const command = ["--liftoff-only", compiler, join(sources, "index.ts"), "-o", "out.wasm", ...FLAGS];
    execFileSync(process.execPath, command, { cwd: folder, stdio: "inherit" });
    writeFileSync(output, `export default "${readFileSync(join(folder, "out.wasm"), "base64")}";\n`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
