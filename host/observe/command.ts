// PLACEHOLDER
import { type Command, ExitCode } from "../cli/command";
export const observeCommand: Command = { operands: "", options: [], run: async () => ExitCode.Usage };
