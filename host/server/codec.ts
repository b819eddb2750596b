// Messages as frames. What JSON cannot hold travels beside the message as an attachment, with the path at which it
// belongs. So no key or text of a user's can pass for a tag, and Python parses the rest at the speed of C.
import { deserialize, serialize } from "node:v8";
import { StateDump } from "../index";
import type { Frame } from "./frames";

type Key = string | number;
type Attachment = readonly [path: readonly Key[], kind: string, content: unknown];

/** What stays in this process, and is known to the client by a number. */
export interface Remotes {
  hold(object: object): number;
  object(handle: number): unknown;
  /** Stands for a function of the client's. A listener is not waited for. */
  callback(id: number, isListener: boolean): unknown;
}

/** It goes to the client as bytes that only this process reads. */
export class Opaque {
  constructor(readonly value: unknown) {}
}

/** By the letters of Python's `struct`. */
const arrayTypes = {
  b: Int8Array,
  B: Uint8Array,
  h: Int16Array,
  H: Uint16Array,
  i: Int32Array,
  I: Uint32Array,
  q: BigInt64Array,
  Q: BigUint64Array,
  f: Float32Array,
  d: Float64Array,
} as const;

/** Of a program, a session or a callable, these come along with the handle. */
const describingMembers = ["dialect", "warnings", "name", "type", "parameters", "typeParameters", "isTest"];

export function encode(message: object, remotes: Remotes): Frame {
  const parts: Uint8Array[] = [];
  const attachments: Attachment[] = [];
  const path: Key[] = [];
  const dumps = new Map<StateDump, object>();
  const part = ({ buffer, byteOffset, byteLength }: ArrayBufferView): number => {
    if (byteLength >= 2 ** 32) throw new RangeError("The result is too large to hand over at once.");
    return parts.push(new Uint8Array(buffer, byteOffset, byteLength));
  };
  const attach = (kind: string, content: unknown): null => (attachments.push([[...path], kind, content]), null);

  function below(key: Key, value: unknown): unknown {
    path.push(key);
    const json = plain(value);
    path.pop();
    return json;
  }

  function plain(value: unknown): unknown {
    if (typeof value === "bigint") return attach("integer", value.toString(16));
    if (Object.is(value, -0)) return attach("float", "-0");
    if (typeof value === "number") {
      // JSON would write a large Double as a whole number that is not quite it.
      return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : attach("float", String(value));
    }
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item, index) => below(index, item));
    if (ArrayBuffer.isView(value)) {
      return attach("array", [Object.entries(arrayTypes).find(([, type]) => value instanceof type)?.[0], part(value)]);
    }
    if (value instanceof Opaque) return attach("opaque", part(serialize(value.value)));
    if (value instanceof StateDump) {
      const { qubits, labels, amplitudes } = value;
      if (!dumps.has(value)) dumps.set(value, [qubits, part(labelBytes(labels, qubits)), part(amplitudes)]);
      return attach("dump", dumps.get(value));
    }
    const record = value as Record<string, unknown>;
    // An item of output builds its `state` only when asked, and the dump says the same.
    if (record.dump instanceof StateDump) return { dump: below("dump", record.dump) };
    if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      const members = Object.fromEntries(describingMembers.map((name) => [name, record[name]]));
      return attach("remote", [remotes.hold(value), members]);
    }
    const copy = Object.create(null) as Record<string, unknown>;
    for (const key of Object.keys(record)) copy[key] = below(key, record[key]);
    return copy;
  }

  return [Buffer.from(JSON.stringify([plain(message), attachments])), ...parts];
}

function labelBytes(labels: readonly string[], qubits: number): Buffer {
  const bytes = Buffer.allocUnsafe(labels.length * qubits);
  labels.forEach((label, index) => bytes.write(label, index * qubits, "latin1"));
  return bytes;
}

export function decode(frame: Frame, remotes: Remotes): unknown {
  const [message, attachments] = JSON.parse(text(frame[0])) as [unknown, Attachment[]];
  for (const [path, kind, content] of attachments) {
    const holder = path.slice(0, -1).reduce((outer, key) => (outer as Record<Key, unknown>)[key], message);
    (holder as Record<Key, unknown>)[path[path.length - 1]] = detach(kind, content, frame, remotes);
  }
  return message;
}

function detach(kind: string, content: unknown, frame: Frame, remotes: Remotes): unknown {
  switch (kind) {
    case "integer": {
      const digits = content as string;
      return digits.startsWith("-") ? -BigInt(digits.slice(1)) : BigInt(digits);
    }
    case "float":
      return Number(content);
    case "array": {
      const [letter, part] = content as [keyof typeof arrayTypes, number];
      return new arrayTypes[letter](frame[part].buffer as ArrayBuffer);
    }
    case "opaque":
      return deserialize(frame[content as number]);
    case "dump": {
      const [qubits, labels, amplitudes] = content as [number, number, number];
      const [digits, values] = [frame[labels], new Float64Array(frame[amplitudes].buffer)];
      const label = (_: unknown, i: number): string => text(digits.subarray(i * qubits, (i + 1) * qubits));
      return new StateDump(qubits, Array.from({ length: values.length / 2 }, label), values);
    }
    case "remote":
      return remotes.object(content as number);
    default:
      return remotes.callback(content as number, kind === "listener");
  }
}

function text({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString();
}
