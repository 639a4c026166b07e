// Turns the results that a sample states in comments into checks. There are three kinds:
//
//   console.log(a, b); // what it prints      or, on the lines right below, // what it prints
//   expression; // [its, value]               if the comment starts as a literal does
//   statement; // error 23P01
//
// A loop or a `try` that prints may be followed by all that it prints.
import ts from 'typescript';
import { LITERAL } from './stated.js';

/** The sample as JavaScript that calls `stated` (see `stated.js`), and how many checks it has. */
export function instrument({ page, code }, statedModule) {
  const file = ts.createSourceFile('sample.ts', code, ts.ScriptTarget.Latest, true);
  let source = '';
  let checks = 0;
  for (const statement of file.statements) {
    const text = statement.getText();
    const { comment, isBeside } = commentAfter(code, statement.end);
    const line = file.getLineAndCharacterOfPosition(statement.end).line + 1;
    const call = (check, body) =>
      `await stated.${check}(${JSON.stringify(`${page}:${line}`)}, ${JSON.stringify(comment)}, async () => ${body});`;
    const isExpression = ts.isExpressionStatement(statement);

    let checked;
    if (!comment || ts.isVariableStatement(statement) || ts.isDeclarationStatement(statement)) {
      checked = undefined;
    } else if (/^error \w{5}\b/.test(comment)) checked = call('throws', `{ ${text} }`);
    else if (text.includes('console.log(')) checked = call('prints', `{ ${text} }`);
    else if (isExpression && isBeside && LITERAL.test(comment)) {
      checked = call('gives', `(${statement.expression.getText()})`);
    }
    if (checked) checks++;
    source += `${checked ?? text}\n`;
  }

  const prelude = `import * as stated from ${JSON.stringify(statedModule)};\n`;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  return { script: ts.transpileModule(prelude + source, { compilerOptions }).outputText, checks };
}

/** The comment beside a statement; or else the comment lines right below it. */
function commentAfter(code, end) {
  const [, beside, below] = /^(?: *\/\/(.*)|((?:\n *\/\/(?! @ts-).*)*))/.exec(code.slice(end));
  return { comment: (beside ?? below.replace(/\n *\/\//g, '')).trim(), isBeside: !below };
}
