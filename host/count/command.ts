// PLACEHOLDER
import { type Command, ExitCode } from "../cli/command";
export const countCommand: Command = { operands: "", options: [], run: async () => ExitCode.Usage };
