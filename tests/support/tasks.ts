/** Runs Rockpool's commands in child processes, and makes temporary folders for them. */
import { join } from "node:path";
import { projectPath } from "../../runtime/files/mod.ts";

/** `deno ARGS` as if it were typed in `cwd`, by a user whose data folder is there too. */
export function denoCommand(cwd: string, args: string[], env: Record<string, string> = {}) {
  const data = join(cwd, ".data");
  return new Deno.Command(Deno.execPath(), {
    args,
    cwd,
    env: {
      INIT_CWD: cwd,
      NO_COLOR: "1",
      XDG_DATA_HOME: data,
      APPDATA: data,
      // Deno refuses to start a named program if it would inherit a linker's variable.
      LD_LIBRARY_PATH: Deno.env.get("LD_LIBRARY_PATH") ?? cwd,
      ...env,
    },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  });
}

/** One of Rockpool's tasks, with its real permissions, typed in `cwd`. */
export function taskCommand(cwd: string, ...args: string[]) {
  return denoCommand(cwd, ["task", "--quiet", "--config", projectPath("deno.json"), ...args]);
}

export async function outputOf(command: Deno.Command) {
  const { code, stdout, stderr } = await command.output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

export function task(cwd: string, ...args: string[]) {
  return outputOf(taskCommand(cwd, ...args));
}

/** Starts a command that serves the game, and waits for the address that it prints. `stop` is Ctrl-C. */
export async function serve(command: Deno.Command) {
  const child = command.spawn();
  const address = Promise.withResolvers<string>();
  let printed = "";
  const reading = Promise.all([child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      const url = /http:\/\/127\.0\.0\.1:\d+\/\S*(?=\s)/.exec(printed += text);
      if (url) address.resolve(url[0]);
    }
  }));
  reading.then(() => address.reject(new Error(`It did not serve:\n${printed}`)));
  let stopping: Promise<number> | undefined;
  const stop = () =>
    stopping ??= (async () => {
      child.kill("SIGINT");
      await reading;
      return (await child.status).code;
    })();
  return {
    url: await address.promise,
    printed: () => printed,
    stop,
    [Symbol.asyncDispose]: async () => void await stop(),
  };
}

/** A temporary folder with these files in it, which lasts as long as `using` keeps it. */
export function scratchFolder(files: Record<string, string | Uint8Array | object> = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "rockpool-test-" }));
  const write = (name: string, content: string | Uint8Array | object) => {
    Deno.mkdirSync(join(path, name, ".."), { recursive: true });
    if (content instanceof Uint8Array) Deno.writeFileSync(join(path, name), content);
    else Deno.writeTextFileSync(join(path, name), typeof content === "string" ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    path,
    write,
    read: (name: string) => Deno.readTextFileSync(join(path, name)),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}
