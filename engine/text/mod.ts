/** Decoding, parsing and validation of user-supplied text, and escaping of such text for use in messages. */
export { decodeText } from "./decode.ts";
export { InputError } from "./input_error.ts";
export { MAX_STORED_JSON_DEPTH, parseJson } from "./json.ts";
export { didYouMean } from "./did_you_mean.ts";
export { plainText, quote, quoteAll } from "./plain_text.ts";
export { describeIssues, validate, valuesByName } from "./validate.ts";
