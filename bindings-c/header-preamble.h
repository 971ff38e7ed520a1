/* Written by bindings-c/generate.sh and contract/generate.sh; change the Rust sources instead.
 *
 * isomac: HMAC, keyed pseudonyms and request signatures, with the same bytes in every language.
 *
 * Conventions
 * - A function that can fail returns an isomac_status. Only ISOMAC_OK is success, for checks too.
 *   isomac_error_message then says why. No Rust panic reaches the caller.
 * - Arguments run: handle, inputs, outputs. A failed call writes no result. Outputs overlap nothing else.
 * - A pointer is NULL, or valid for its stated length throughout the call; none is kept afterwards. NULL
 *   is refused unless its length is 0 or the function says what it means.
 * - Strings are UTF-8, paths too. One without a length ends in NUL, as does all text that is written to
 *   an `out` with a `capacity`, but for a batch. Too small a capacity is refused; nothing is cut short.
 * - Handles are opaque, and any number of threads may use one at once. Free each once, after its last
 *   use, with its own function. Freeing NULL does nothing.
 */
