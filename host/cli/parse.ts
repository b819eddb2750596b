import { UsageError } from "../errors";
import { type Command, CommandLine } from "./command";

/** Only `--name` starts an option, so that `eval -1` and `--arg x=-1` need no escaping. `--` ends the options. */
export function parseCommandLine(name: string, command: Command, words: readonly string[]): CommandLine {
  const operands: string[] = [];
  const values = new Map<string, string[]>();
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") {
      operands.push(...words.slice(i + 1));
      break;
    }
    const [, key, inline] = /^--([a-z][\w-]*)(?:=(.*))?$/is.exec(words[i]) ?? [];
    if (key === undefined) {
      if (/^-[a-z]$/i.test(words[i])) throw unknownOption(name, command, words[i]);
      operands.push(words[i]);
      continue;
    }
    const option = command.options.find((candidate) => candidate.name === key);
    if (!option) throw unknownOption(name, command, `--${key}`);
    if (values.has(key) && !option.repeats) throw new UsageError(`--${key} is given twice.`);
    if (!option.value && inline !== undefined) throw new UsageError(`--${key} takes no value.`);
    const value = option.value ? (inline ?? words[++i]) : "";
    if (value === undefined || (inline === undefined && /^--[a-z]/.test(value))) {
      throw new UsageError(`--${key} needs a value: --${key} ${option.value}.`);
    }
    values.set(key, [...(values.get(key) ?? []), value]);
  }
  if (command.operands === "" && operands.length > 0)
    throw new UsageError(`'${name}' takes only options, not '${operands[0]}'.`);
  if (command.operands !== "" && operands.length === 0) {
    throw new UsageError(`'${name}' needs more: ketvm ${name} ${command.operands} [OPTIONS].`);
  }
  return new CommandLine(operands, values);
}

function unknownOption(name: string, { options }: Command, word: string): UsageError {
  const hint = didYouMean(
    word,
    options.map((option) => `--${option.name}`),
  );
  return new UsageError(`'${name}' has no option ${word}.${hint} 'ketvm ${name} --help' lists its options.`);
}

/** Suggests the nearest choice, if it is within two edits. */
export function didYouMean(word: string, choices: readonly string[]): string {
  const distances = choices.map((choice) => editDistance(word.toLowerCase(), choice));
  const least = Math.min(...distances);
  return least <= 2 ? ` Did you mean ${choices[distances.indexOf(least)]}?` : "";
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const above = row;
    row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
  }
  return row[b.length];
}
