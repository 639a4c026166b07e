// Which expressions JavaScript's engine may take exponential time to refuse.
import { nodesIn, type RegexNode } from './tree';

/** So few turns only multiply the ways through a part. */
const FEW_TURNS = 3;

const LITERAL = /^\[\\u\{(\w+)\}\]$/;

/** Whether a repetition might divide a text among its turns in many ways, as `(a+)+` does. */
export function mayBacktrackBadly(nodes: readonly RegexNode[]): boolean {
  return nodes.some((node) => {
    if (node.kind !== 'repeat' || node.max <= FEW_TURNS) return false;
    const [body] = node.items;
    const forks = nodesIn(body).filter(isFork);
    if (forks.length !== 1 || forks[0].kind === 'choice') return forks.length > 0;
    return !hasDelimiter(body, forks[0]);
  });
}

/** Whether a node has several ways through it, or takes several turns at a part that has. */
function isFork(node: RegexNode): boolean {
  return varies(node) || (node.kind === 'repeat' && nodesIn(node).some(varies));
}

function varies(node: RegexNode): boolean {
  return node.kind === 'choice' || (node.kind === 'repeat' && node.min < node.max);
}

/** Whether each turn has a character that its one fork cannot take, as the dot in `(\.[a-z]+)*`. */
function hasDelimiter(body: RegexNode, fork: RegexNode): boolean {
  const charactersIn = (node: RegexNode): string[] =>
    nodesIn(node).flatMap((each) => (each.kind === 'character' ? each.source : []));
  const ofFork = new RegExp(charactersIn(fork).join('|'), 'su');
  return charactersIn(body).some((source) => {
    const code = LITERAL.exec(source)?.[1];
    return code !== undefined && !ofFork.test(String.fromCodePoint(parseInt(code, 16)));
  });
}
