import { asData, asOptionalText, asOptions, asPath, type Data, type Path } from "./arguments.js";
import { IsomacError } from "./errors.js";
import type { Algorithm, Encoding } from "./generated/common.js";
import { Key } from "./key.js";
import { type Handle, native } from "./native.js";

/** The options of {@link hmac} and its like. */
export interface HmacOptions<Chosen extends Encoding | undefined = Encoding | undefined> {
  /** `sha256` if unset. */
  algorithm?: Algorithm | undefined;
  /** How the tag is written. If unset, a new tag is a Buffer and a tag to verify is bytes or hex. */
  encoding?: Chosen;
}

/** A tag: text if an encoding was chosen, and otherwise bytes. */
export type Tag<Chosen extends Encoding | undefined> = Chosen extends Encoding ? string : Buffer;

const HMAC_OPTIONS = ["algorithm", "encoding"] as const;

/** The HMAC of `message`. */
export function hmac<Chosen extends Encoding | undefined = undefined>(
  key: Key,
  message: Data,
  options?: HmacOptions<Chosen>,
): Tag<Chosen> {
  const [algorithm, encoding] = choices(options);
  return asTag(native.hmac(Key.handleOf(key), asData(message, "the message"), algorithm, encoding), encoding);
}

/** Whether `tag` is the whole HMAC of `message`, in constant time. Hex may be in either case. */
export function verify(key: Key, message: Data, tag: Data, options?: HmacOptions): boolean {
  return native.verify(Key.handleOf(key), asData(message, "the message"), asData(tag, "the tag"), ...choices(options));
}

/** The HMAC of a file, which is streamed. */
export function hmacFile<Chosen extends Encoding | undefined = undefined>(
  key: Key,
  path: Path,
  options?: HmacOptions<Chosen>,
): Tag<Chosen> {
  const [algorithm, encoding] = choices(options);
  return asTag(native.hmacFile(Key.handleOf(key), asPath(path, "the path"), algorithm, encoding), encoding);
}

/** As {@link hmacFile}, off the event loop. */
export async function hmacFileAsync<Chosen extends Encoding | undefined = undefined>(
  key: Key,
  path: Path,
  options?: HmacOptions<Chosen>,
): Promise<Tag<Chosen>> {
  const [algorithm, encoding] = choices(options);
  return asTag<Chosen>(
    await native.hmacFileAsync(Key.handleOf(key), asPath(path, "the path"), algorithm, encoding),
    encoding,
  );
}

/** An HMAC of a message that comes in pieces. */
export class Hmac {
  readonly #handle: Handle<"stream">;

  constructor(key: Key, options?: Pick<HmacOptions, "algorithm">) {
    const { algorithm } = asOptions(options, ["algorithm"]);
    this.#handle = native.streamNew(Key.handleOf(key), asOptionalText(algorithm, "algorithm"));
  }

  /** Adds to the message. */
  update(data: Data): this;
  update(data: Data, inputEncoding?: unknown): this {
    // node:crypto would decode the text, so ignoring this would give another tag in silence.
    if (typeof data === "string" && typeof inputEncoding === "string" && !/^utf-?8$/i.test(inputEncoding)) {
      throw new IsomacError("invalid_argument", "update takes no encoding; pass Buffer.from(text, encoding)");
    }
    native.streamUpdate(this.#handle, asData(data, "the data"));
    return this;
  }

  /** The tag of the message so far. More can be added afterwards. */
  digest<Chosen extends Encoding | undefined = undefined>(encoding?: Chosen): Tag<Chosen> {
    const name = asOptionalText(encoding, "the encoding");
    return asTag(native.streamTag(this.#handle, name), name);
  }

  /** Whether `tag` is the whole tag of the message so far, in constant time. */
  verify(tag: Data, encoding?: Encoding): boolean {
    return native.streamVerify(this.#handle, asData(tag, "the tag"), asOptionalText(encoding, "the encoding"));
  }
}

function choices(options: HmacOptions | undefined): [string | undefined, string | undefined] {
  const { algorithm, encoding } = asOptions(options, HMAC_OPTIONS);
  return [asOptionalText(algorithm, "algorithm"), asOptionalText(encoding, "encoding")];
}

// Bytes cross as hex, because a Buffer costs less to make here than in the addon.
function asTag<Chosen extends Encoding | undefined>(text: string, encoding: string | undefined): Tag<Chosen> {
  return (encoding === undefined ? Buffer.from(text, "hex") : text) as Tag<Chosen>;
}
