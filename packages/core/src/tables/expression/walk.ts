import type { Expression } from '../../contracts/api/expression';

/** An expression and all within it. */
export function nodesOf(expression: Expression): Expression[] {
  const nodes = [expression];
  for (const node of nodes) {
    if ('arguments' in node) for (const argument of node.arguments) nodes.push(argument);
  }
  return nodes;
}

/** The names of the columns that an expression reads. */
export function columnsOf(expression: Expression): string[] {
  return [
    ...new Set(nodesOf(expression).flatMap((node) => (node.kind === 'column' ? node.name : []))),
  ];
}

/** A copy of an expression with `change` applied to each node, innermost first. */
export function mapExpression(
  expression: Expression,
  change: (node: Expression) => Expression,
): Expression {
  if (!('arguments' in expression)) return change(expression);
  const changed = expression.arguments.map((argument) => mapExpression(argument, change));
  return change({ ...expression, arguments: changed });
}

/** The parts that must all hold for an expression to. */
export function conjunctsOf(expression: Expression): Expression[] {
  return expression.kind === 'and' ? expression.arguments.flatMap(conjunctsOf) : [expression];
}

/** A column, as an expression. */
export function columnNamed(name: string): Expression {
  return { kind: 'column', name };
}

/** A short name for an expression, in plans and errors. */
export function labelOf(expression: Expression): string {
  if (expression.kind === 'column') return expression.name;
  if (!('arguments' in expression)) return '…';
  const parts = expression.arguments.map(labelOf);
  if (expression.kind === 'cast') return `${parts[0]}::${expression.type}`;
  if (expression.kind === 'operator') return `(${parts.join(` ${expression.name} `)})`;
  return `${'name' in expression ? expression.name : expression.kind}(${parts.join(', ')})`;
}
