import {
  argOption,
  type Command,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  readEntryOptions,
  readSimulationOptions,
  seedOption,
  shotsOption,
  simulationOptions,
  timeoutOption,
} from "../cli/command";
import { compileOperands, noteFallback, readFormat, readStopOptions } from "../cli/common";
import { print, ProgressLine, warn } from "../cli/terminal";
import type { Samples } from "./types";

const formats = ["01", "b8"] as const;

const textBytesAtOnce = 2 ** 20;
const newline = 0x0a;
/** The characters of four bits, as a little-endian word. */
const digits = Int32Array.from({ length: 16 }, (_, bits) => 0x30303030 + ((bits * 0x204081) & 0x01010101));

export const sampleCommand: Command = {
  operands: "PATH...",
  options: [
    ...[entryOption, argOption, shotsOption, seedOption],
    { name: "detectors", help: "Detectors and then observables, in place of the measurements" },
    ...[formatOption(formats), ...simulationOptions, timeoutOption, dialectOption],
  ],
  async run(line) {
    const format = readFormat(line, formats);
    const [shots, seed] = [line.number("shots"), line.number("seed")];
    const options = {
      ...readEntryOptions(line),
      ...readSimulationOptions(line),
      ...readStopOptions(line),
      shots,
      seed,
    };
    const program = await compileOperands(line);
    noteFallback(line);
    const progress = new ProgressLine("shots");
    try {
      await program.sample({
        ...options,
        detectors: line.has("detectors"),
        onSeed: seed === undefined ? (drawn) => warn(`seed ${drawn}`) : undefined,
        onProgress: progress.update.bind(progress),
        onRows:
          format === "01" ? printDigits : ({ bits }) => print(Buffer.from(bits.buffer, bits.byteOffset, bits.length)),
      });
    } finally {
      progress.clear();
    }
    return ExitCode.Success;
  },
};

function printDigits({ shots, bits, bitsPerShot, bytesPerShot }: Samples): void {
  const lineLength = bitsPerShot + 1;
  const linesAtOnce = Math.min(shots, Math.ceil(textBytesAtOnce / lineLength));
  // The last byte of a row writes past the end of its line.
  const text = Buffer.allocUnsafeSlow(linesAtOnce * lineLength + 8);
  const view = new DataView(text.buffer);
  for (let first = 0, from = 0; first < shots; first += linesAtOnce) {
    const end = Math.min(linesAtOnce, shots - first) * lineLength;
    for (let start = 0; start < end; start += lineLength) {
      for (let i = 0; i < bytesPerShot; i++, from++) {
        view.setInt32(start + 8 * i, digits[bits[from] & 15], true);
        view.setInt32(start + 8 * i + 4, digits[bits[from] >> 4], true);
      }
      text[start + bitsPerShot] = newline;
    }
    print(text.subarray(0, end));
  }
}
