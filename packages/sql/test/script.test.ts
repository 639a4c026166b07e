import { ScriptSplitter, splitScript } from '@coppice/sql';
import { expect, test } from 'vitest';

const SCRIPT = `-- a comment; with a semicolon
SELECT ';', "a;b", E'\\';', $x$ ; $$ $x$ /* ; /* ; */ ; */;;
\\timing on
CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END;
COPY t FROM stdin;
it's; data
\\.
SELEC 'two
lines'; BEGIN; SELECT 1`;

test('a script is cut only at the semicolons that end statements', () => {
  expect(splitScript(SCRIPT)).toEqual([
    { kind: 'sql', line: 2, text: `SELECT ';', "a;b", E'\\';', $x$ ; $$ $x$ /* ; /* ; */ ; */` },
    { kind: 'command', line: 3, text: '\\timing on' },
    {
      kind: 'sql',
      line: 4,
      text: 'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; END',
    },
    { kind: 'sql', line: 5, text: 'COPY t FROM stdin', data: "it's; data\n" },
    { kind: 'sql', line: 8, text: "SELEC 'two\nlines'" },
    { kind: 'sql', line: 9, text: 'BEGIN' },
    { kind: 'sql', line: 9, text: 'SELECT 1' },
  ]);
});

test('a script gives the same statements when it arrives a character at a time', () => {
  const splitter = new ScriptSplitter();
  const statements = [...SCRIPT].flatMap((character) => splitter.push(character));
  expect([...statements, ...splitter.end()]).toEqual(splitScript(SCRIPT));
});

test('a splitter tells a prompt what is unfinished', () => {
  const splitter = new ScriptSplitter();
  const lines = ['-- nothing\n', "SELECT '\n", "';\n", 'COPY t FROM stdin;\n', '\\.\n'];
  const states = lines.map((line) => (splitter.push(line), splitter.pending));
  expect(states).toEqual(['none', 'statement', 'none', 'data', 'none']);
});

test('a bracket that is left open spoils only its own statement', () => {
  const rule = 'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)';
  const texts = splitScript(`SELECT (1; SELECT 2; ${rule}; SELECT 3`).map(({ text }) => text);
  expect(texts).toEqual(['SELECT (1', 'SELECT 2', rule, 'SELECT 3']);
});
