/** Wraps a JavaScript function as a WebAssembly function, so that C code can call it through a function pointer. */
import { concat, FUNCTION_TYPE, Kind, name, Section, sized, vector, writeModule } from "./binary.ts";

/**
 * A table accepts only WebAssembly functions, so each callback goes through a tiny module that re-exports its import.
 */
export function createCallbackWrapper(parameters: readonly number[]): (callback: CallableFunction) => CallableFunction {
  const first = [Kind.function, 0];
  const module = new WebAssembly.Module(writeModule([
    { id: Section.type, content: vector([concat([[FUNCTION_TYPE], sized(parameters), sized([])])]) },
    { id: Section.import, content: vector([concat([name("host"), name("callback"), first])]) },
    { id: Section.export, content: vector([concat([name("callback"), first])]) },
  ]));
  return (callback) => new WebAssembly.Instance(module, { host: { callback } }).exports.callback as CallableFunction;
}
