// PLACEHOLDER
import { type Command, ExitCode } from "../cli/command";
export const sampleCommand: Command = { operands: "", options: [], run: async () => ExitCode.Usage };
