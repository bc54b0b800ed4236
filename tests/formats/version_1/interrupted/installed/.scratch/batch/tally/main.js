import { defineMod, EndRound, OnScreen, Pressed, UiButton } from "@rockpool/sdk";

export default defineMod((mod) => {
  const rounds = (mod.storage.get("rounds") ?? 0) + mod.settings.number("step");
  mod.storage.set("rounds", rounds);
  console.log(`${mod.settings.text("cry")} ${rounds}`);

  const button = mod.spawn(OnScreen(), UiButton({ label: "Win" }));
  mod.entity(button).observe(Pressed, ({ commands, event }) => {
    commands.trigger(EndRound({ winner: event.fish }));
  });
});
