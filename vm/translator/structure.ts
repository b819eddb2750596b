// Turns jumps into JavaScript's own control flow: a loop for each backward jump, and a labelled block that ends at the
// target of each forward one.
import { Form, formOf, Op } from "../bytecode/opcodes";
import { widthOf } from "../machine/fuse";

export interface Structure {
  /** What opens just before the instruction at a position, outermost first. */
  readonly openings: ReadonlyMap<number, readonly string[]>;
  /** A block ends just before each of these positions. */
  readonly targets: ReadonlySet<number>;
  readonly deepestNesting: number;
}

export function blockLabel(target: number): string {
  return `to${target}`;
}

function forwardTarget(code: Int32Array, position: number): number | undefined {
  const form = formOf(code[position]);
  if (form === Form.SlotTarget) return code[position + 2];
  return form === Form.Target && code[position] !== Op.Loop ? code[position + 1] : undefined;
}

export function findStructure(code: Int32Array, positions: readonly number[]): Structure {
  const last = positions[positions.length - 1];
  const firstJumpTo = new Map<number, number>();
  for (const position of positions) {
    const target = forwardTarget(code, position);
    if (target !== undefined && target <= last && !firstJumpTo.has(target)) firstJumpTo.set(target, position);
  }

  // Going backwards meets each end before its opening. A block opens at its first jump, or earlier if something that
  // it contains opens earlier.
  const openings = new Map<number, string[]>();
  const pending: { readonly latest: number; readonly text: string }[] = [];
  let deepestNesting = 0;
  for (const position of positions.toReversed()) {
    const end = position + widthOf(code[position]);
    const firstJump = firstJumpTo.get(end);
    if (firstJump !== undefined) pending.push({ latest: firstJump, text: `${blockLabel(end)}: {` });
    if (code[position] === Op.Loop) pending.push({ latest: code[position + 1], text: "for (;;) {" });
    deepestNesting = Math.max(deepestNesting, pending.length);
    const opened = pending.splice(pending.findLastIndex(({ latest }) => latest < position) + 1);
    if (opened.length > 0)
      openings.set(
        position,
        opened.map(({ text }) => text),
      );
  }
  return { openings, targets: new Set(firstJumpTo.keys()), deepestNesting };
}
