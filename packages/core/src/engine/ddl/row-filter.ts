import type { RowFilter } from '../../contracts/api/definitions';
import type { Expression } from '../../contracts/api/expression';
import { invalidArgument } from '../../base/arguments';
import { compileTest } from '../../tables/expression/compile';
import { constant } from '../../tables/expression/constant';
import { columnNamed } from '../../tables/expression/walk';
import { OperandReader } from '../../query/operands';
import type { Source } from '../../tables/source';

/** A filter as a checked expression that shares nothing with the program's. */
export function filterExpression(source: Source, filter: RowFilter): Expression {
  const parts = Array.isArray(filter)
    ? filter.map((one) => conditionExpression(source, one))
    : [filter as Expression];
  const expression: Expression = parts.length === 1 ? parts[0] : { kind: 'and', arguments: parts };
  compileTest(expression, source);
  return copyExpression(expression);
}

export function copyExpression(expression: Expression): Expression {
  return JSON.parse(JSON.stringify(expression)) as Expression;
}

function conditionExpression(source: Source, condition: unknown): Expression {
  if (!Array.isArray(condition))
    throw invalidArgument('a condition', '[column, operator, operand]', condition);
  const [name, operator, input] = condition as [string, string, unknown];
  const column = columnNamed(name);
  const isNull: Expression = { kind: 'isNull', arguments: [column] };
  if (operator === 'is null') return isNull;
  if (operator === 'is not null') return { kind: 'not', arguments: [isNull] };

  const reader = new OperandReader(source, name, operator);
  const operand = reader.read(input);
  const compare = (symbol: string, value: unknown): Expression => {
    return {
      kind: 'operator',
      name: symbol,
      arguments: [column, constant(reader.types[reader.chosen], value)],
    };
  };
  if (operator !== 'in') return compare(operator, operand);
  return { kind: 'or', arguments: (operand as unknown[]).map((value) => compare('=', value)) };
}
