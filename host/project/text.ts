// Text as editors and spreadsheets save it.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { reading, UsageError } from "../errors";

export function readText(path: string): string {
  const text = reading(path, () => decode(readFileSync(path)));
  if (text.includes("\0")) throw new UsageError(`Cannot read ${path}: it is not a text file.`);
  return text;
}

/** Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. What is none of them is Windows-1252. */
export function decode(bytes: Buffer): string {
  // Old DOS editors end a file with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  return withoutByteOrderMark(decodeUnits(bytes)).replace(/\x1a$/, "");
}

export function withoutByteOrderMark(text: string): string {
  return text.replace(/^\ufeff+/, "");
}

function decodeUnits(bytes: Buffer): string {
  if (bytes.length >= 4 && bytes.length % 4 === 0) {
    if (bytes.readUInt32LE() <= 0xffff) return utf32(bytes, (at) => bytes.readUInt32LE(at));
    if (bytes.readUInt32BE() <= 0xffff) return utf32(bytes, (at) => bytes.readUInt32BE(at));
  }
  // With no mark, UTF-16 shows in the zero byte of a first character from ASCII.
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    if (bytes.readUInt16LE() === 0xfeff || bytes[1] === 0) return bytes.toString("utf16le");
    if (bytes.readUInt16BE() === 0xfeff || bytes[0] === 0) return Buffer.from(bytes).swap16().toString("utf16le");
  }
  if (isUtf8(bytes)) return bytes.toString();
  // Line by line, since one pasted line in a legacy encoding must not garble the others.
  return bytes
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/.+/g, (line) => {
      const lineBytes = Buffer.from(line, "latin1");
      return isUtf8(lineBytes) ? lineBytes.toString() : line.replace(/[\x80-\x9f]/g, windows1252);
    });
}

function utf32(bytes: Buffer, unitAt: (offset: number) => number): string {
  return Array.from({ length: bytes.length / 4 }, (_, i) =>
    String.fromCodePoint(Math.min(unitAt(4 * i), 0x10ffff)),
  ).join("");
}

/** Some releases of Node decode this range as Latin-1, whichever of the two is asked for. */
function windows1252(character: string): string {
  return "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"[character.charCodeAt(0) - 0x80];
}
