/** Reading what people write, and writing text that is safe to show. */
export { decodeText } from "./decode.ts";
export { InputError } from "./input_error.ts";
export { MAX_JSON_DEPTH, parseJson } from "./json.ts";
export { didYouMean, nearest } from "./nearest.ts";
export { plainText, quote } from "./plain_text.ts";
export { describeIssues, validate } from "./validate.ts";
