import { CoppiceError, SqlState } from '@coppice/core';
import { ScriptSplitter, type ScriptStatement, type Session } from '@coppice/sql';
import { Failure } from '../terminal/errors';
import { isClosedPipe, note, print } from '../terminal/output';
import { oneLine, printable } from '../terminal/style';
import { FileSpool } from './copy-spool';
import { LISTINGS } from './listings';
import { reportAnswer, reportError, type Answer, type Style } from './reports';
import { requireUtf8 } from './standard-input';

const HELP = String.raw`Statements end with a semicolon, and may take several lines.
  \d [NAME]             list the tables, or describe a table or an index
  \dt, \di, \ds [NAME]  list tables, indexes or sequences; * is a wildcard
  \dT, \df [NAME]       list your types or functions; \dTS and \dfS list all
  \dA [NAME]            list access methods
  \dAc [METHOD [TYPE]]  list operator classes
  \i FILE               run a script
  \echo TEXT            print a line
  \timing [on|off]      say how long each statement takes
  \x [on|off]           print each row as a block of lines
  \q                    quit; so does Ctrl-D. Ctrl-C drops what is being typed.`;

const DEEPEST_SCRIPT = 32;

/** The commands that `pg_dump` writes, which the session follows. */
const DUMP_COMMANDS = ['restrict', 'unrestrict', 'connect', 'encoding'];

/** Runs statements and backslash commands, and reports on each. */
export class Shell {
  hasFailed = false;
  /** Whether `\q`, or an error in a script, has ended the work. */
  isDone = false;
  private isTiming = false;
  private isUnread = false;
  private scriptDepth = 0;

  constructor(
    readonly session: Session,
    private readonly style: Style,
    private keepsGoing: boolean,
  ) {}

  async runFile(path: string): Promise<void> {
    const [{ Input }, { decode }] = await Promise.all([
      import('../import/read/input'),
      import('../import/read/encoding'),
    ]);
    const input = await Input.open(path);
    try {
      await this.runScript(decode(input, undefined, true).text(), input.name);
    } finally {
      input.close();
    }
  }

  /** Runs each statement as soon as its line has arrived. */
  async runScript(
    chunks: Iterable<string> | AsyncIterable<string>,
    source: string | undefined,
  ): Promise<void> {
    const splitter = new ScriptSplitter({ spool: () => new FileSpool() });
    const runAll = async (statements: readonly ScriptStatement[]): Promise<void> => {
      for (const statement of statements) {
        if (!this.isDone && !(await this.run(statement, source)) && !this.keepsGoing)
          this.isDone = true;
        if (statement.chunks instanceof FileSpool) statement.chunks.close();
      }
    };
    let endsLinesInReturns: boolean | undefined;
    for await (const chunk of chunks) {
      endsLinesInReturns ??= chunk.includes(';\r') && !chunk.includes('\n');
      await runAll(splitter.push(endsLinesInReturns ? chunk.replaceAll('\r', '\n') : chunk));
      if (this.isDone) return;
    }
    await runAll(splitter.end());
  }

  /** Returns whether it succeeded. */
  async run(statement: ScriptStatement, source?: string): Promise<boolean> {
    if (this.isUnread)
      throw new Failure(
        `stopped before line ${statement.line}, since nothing reads the output any more`,
      );
    const start = performance.now();
    let answers: Answer[];
    try {
      answers =
        statement.kind === 'sql' ? [this.runSql(statement)] : await this.runCommand(statement);
    } catch (error) {
      if (isClosedPipe(error) || this.isUnread) throw error;
      this.hasFailed = true;
      this.report(() => reportError(error, statement, source, this.style));
      return false;
    }
    const milliseconds = performance.now() - start;
    this.report(() => {
      for (const answer of answers) reportAnswer(answer, this.style);
      if (this.isTiming && statement.kind === 'sql')
        this.say(`Time: ${milliseconds.toFixed(3)} ms`);
    });
    return true;
  }

  private runSql(statement: ScriptStatement): Answer {
    requireUtf8(statement);
    const result = this.session.run(statement);
    const { command, tag, columns, returnsRows } = result;
    for (const notice of result.notices) note(`notice: ${oneLine(notice)}`);
    if (!returnsRows) return { command, tag };
    return {
      command,
      tag: /^(INSERT|UPDATE|DELETE)/.test(command) ? tag : undefined,
      table: { columns, rows: result.texts() },
    };
  }

  private async runCommand(statement: ScriptStatement): Promise<Answer[]> {
    const [word, ...args] = statement.text
      .replace(/;$/, '')
      .match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [''];
    const name = word.slice(1);
    const list = LISTINGS.get(name.replace(/[S+]+$/, ''));
    const unquoted = args.map((arg) => arg.replace(/^'(.*)'$/, '$1'));
    if (list)
      return list(this.session.database, {
        patterns: args,
        includesBuiltIn: name.includes('S') || args.length > 0,
      });

    if (name === 'q' || name === 'quit') this.isDone = true;
    else if (name === '?' || name === 'h') this.say(HELP);
    else if (name === 'echo') this.say(printable(unquoted.join(' ')));
    else if (name === 'timing') this.isTiming = this.toggle('Timing', this.isTiming, args[0]);
    else if (name === 'x')
      this.style.expanded = this.toggle('Expanded display', this.style.expanded, args[0]);
    else if (name === 'i' && args.length === 1) await this.include(unquoted[0]);
    else if (name === 'set' && args[0] === 'ON_ERROR_STOP')
      this.keepsGoing = /^(off|false|no|0)$/i.test(unquoted[1] ?? '');
    else if (DUMP_COMMANDS.includes(name)) this.session.run(statement);
    else
      throw new CoppiceError(
        SqlState.featureNotSupported,
        `the command ${statement.text} is not supported`,
        { hint: 'Try \\? for those that are.' },
      );
    return [];
  }

  /** An error ends the included script and those around it, but not a prompt. */
  private async include(path: string): Promise<void> {
    if (this.scriptDepth >= DEEPEST_SCRIPT)
      throw new Failure(`scripts include each other more than ${DEEPEST_SCRIPT} deep`);
    this.scriptDepth++;
    try {
      await this.runFile(path);
    } finally {
      this.scriptDepth--;
    }
  }

  private toggle(name: string, current: boolean, word: string | undefined): boolean {
    if (word !== undefined && !/^(on|off)$/i.test(word))
      throw new CoppiceError(
        SqlState.invalidParameterValue,
        `expected "on" or "off", not "${word}"`,
      );
    const isOn = word === undefined ? !current : word.toLowerCase() === 'on';
    if (!this.style.quiet) this.say(`${name} is ${isOn ? 'on' : 'off'}.`);
    return isOn;
  }

  /** Beside CSV and JSON, anything else is a message. */
  private say(line: string): void {
    (this.style.format === 'table' ? print : note)(line);
  }

  /** A reader that leaves early is no failure, unless statements are left that it would not see. */
  private report(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (!isClosedPipe(error)) throw error;
      this.isUnread = true;
    }
  }
}
