/** A browser test of `mod dev`: it opens on the practice range, and reloads the tutorial's edits. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { createMod } from "../../runtime/workbench/scaffold.ts";
import { applyDiff, blocksOf } from "../support/doc_examples.ts";
import { scratchFolder, serve, taskCommand } from "../support/tasks.ts";
import { browserTest, visit } from "./harness.ts";

browserTest("mod dev opens on the practice range, and hot reloads the tutorial's edits", async (browser) => {
  using home = scratchFolder();
  await createMod(join(home.path, "urchins"), "environmental");
  await using server = await serve(taskCommand(home.path, "mod", "dev", "urchins", "--port", "0", "--dummies", "2"));
  {
    await using visitor = await visit(browser);
    const tab = await visitor.open(server.url);
    await tab.screen("play");
    const armed = () => tab.frame?.fish[0].holding?.item === "urchins/urchins";
    await tab.until(armed);
    assert.equal(tab.frame!.fish.length, 3);

    await tab.hold("f", () => !armed());
    await tab.until(armed);
    const actions = (seat: number) =>
      tab.effects.flatMap((effect) => effect.kind === "fish" && effect.seat === seat ? effect.action : []);
    await tab.until(() => actions(1).includes("respawn"));

    const edits = blocksOf("tutorial.md").filter(({ language, heading }) =>
      language === "diff" && /^[34]/.test(heading)
    );
    const { number } = tab.round!;
    home.write(
      "urchins/main.ts",
      edits.reduce((text, { code }) => applyDiff(text, code), home.read("urchins/main.ts")),
    );
    await tab.until(() => server.printed().includes("Reloaded") && armed());
    const before = tab.effects.length;
    await tab.hold("f", () => !armed());
    await tab.until(() => tab.effects.slice(before).filter((it) => "wave" in it && it.wave === "triangle").length >= 5);
    // The second dummy is on a ledge, which only the tutorial's homing urchins can reach.
    await tab.until(() => actions(2).includes("respawn"));
    assert.deepEqual([tab.round!.number, tab.frame!.fish.map(({ lives }) => lives)], [number, [3, 3, 3]]);
  }
  assert.equal(await server.stop(), 0);
  assert.doesNotMatch(server.printed(), /error|warning/);
});
