// Tells a file that is plainly in a notation that Paratax does not read: it has that notation's rules and one of its
// signs, and no rule of ours. In doubt the file is claimed, and the server decides.

/** Each notation shows itself early. */
const HEAD_LINES = 1000;

const OWN_RULE = /^<[^<>]+>\s*($|[:=→-])|^[\p{L}\p{M}\p{N}_/'-]+\s*(->|-->|→).*[^;]$/u;
const COLON_RULE = /^[?!]?[\w.-]*\s*:(?![:=])/;
const YACC = /^%(%|\{|token|left|right|nonassoc|union)|\$\$ ?=/;
const ANTLR = /^(lexer |parser )?grammar \w+\s*;/;
const LARK = /^%(ignore|declare|import common)|^[?!][\w.]+\s*:/;
const KIT_RULE = /^[\w -]+::=/;
const KIT_MODIFIER = /^(private|external|meta|left|inner|upper|fake) [\w -]+::=/;
const KIT_ATTRIBUTE =
  /(^|\{)\s*(parser(Util)?Class|psi(Package|ClassPrefix)|elementType(HolderClass)?|generate|tokens|extends|mixin|pin|recoverWhile)\s*[=(]/;

/** Rows such as `1 S NP VP`. With arrows, whole numbers that never repeat only number a list. */
function isWeightTable(lines: string[]): boolean {
  const rows = lines.filter((line) => /^(\d+|\d*\.\d+)([eE]-?\d+)?\s+[^\s:]\S*\s+\S/.test(line));
  const numbers = rows.map(Number.parseFloat);
  const hasWeight =
    rows.some((row) => !/->|→|::=/.test(row)) ||
    numbers.some((number, index) => !Number.isInteger(number) || number === numbers[index - 1]);
  return hasWeight && rows.length > lines.length / 2;
}

export function isForeign(allLines: Iterable<string>): boolean {
  const head: string[] = [];
  for (const line of allLines) {
    if (head.push(line.trim()) === HEAD_LINES) {
      break;
    }
  }
  const lines = head.filter((line) => !/^($|#|\/\/)/.test(line));
  const has = (...patterns: RegExp[]) => patterns.some((pattern) => lines.some((line) => pattern.test(line)));
  if (has(OWN_RULE)) {
    return false;
  }
  const isPlainLark = has(/^start\s*:/) && !has(/;$/);
  return (
    (has(COLON_RULE) && (has(YACC, ANTLR, LARK) || isPlainLark)) ||
    (has(KIT_RULE) && has(KIT_MODIFIER, KIT_ATTRIBUTE)) ||
    isWeightTable(lines)
  );
}
