import { expect, test } from "vitest";
import { documentIn, fragmentOf } from "../../src/playground/shared-link.js";
import { textFile, textOf, workspaceOf, type Workspace } from "../../src/playground/workspace.js";
import { randomSource } from "../support/random-models.js";
import released from "./fixtures/made-by-0.1.0.json" with { type: "json" };

const only = (text: string) => ({ name: "m.dsm", workspace: workspaceOf([textFile("m.dsm", text)]) });

test("a link holds the name, the files and the settings, whatever their bytes", async () => {
  const workspace: Workspace = {
    files: [textFile("m.dsm", "\uFEFFZürich ≤ 東京 🙂\r\n"), { name: "q.npy", bytes: Uint8Array.of(0x93, 0, 255) }],
    options: { format: "lp", timeLimit: "3" },
    params: { n: "7" },
  };
  const shared = { name: "Plan for Zürich", workspace };
  expect(await documentIn(new URL(await fragmentOf(shared), "http://localhost/").hash)).toEqual(shared);
});

test("links made by version 0.1.0 open", async () => {
  const { name, workspace } = (await documentIn(released.withData.fragment))!;
  const { files } = workspace;
  expect(name).toBe("städte.dsm");
  expect(files.map(({ name }) => name)).toEqual(["städte.dsm", "towns.csv"]);
  expect(textOf(files[1])).toBe("name,gain\nZürich,4\n東京,7\nOslo,-2\n");
  expect((await documentIn(released.withFormat.fragment))!.workspace.options).toEqual({ format: "maxcut" });
});

test("a link that is cut short, or holds no files, is refused; another fragment is ignored", async () => {
  for (const fragment of [(await fragmentOf(only("binary a"))).slice(0, -12), "#files=%", `#files=${btoa("[1]")}`]) {
    await expect(documentIn(fragment)).rejects.toThrow("damaged");
  }
  expect(await documentIn("#top")).toBeUndefined();
});

test("files too large for a link are refused", async () => {
  const random = randomSource(1);
  const noise = Array.from({ length: 200_000 }, () => random.pick([..."0123456789"])).join("");
  await expect(fragmentOf(only(noise))).rejects.toThrow("48,000");
});
