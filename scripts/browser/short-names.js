// Chooses short names for the members of internal classes. The law: a member is renamed only if the
// type checker sees every use of it, so that nothing but a debugger can tell the difference.
//
// A private member is known by its declaration. Any other is known by its name alone, since types
// are structural: it is renamed everywhere or nowhere.
import ts from 'typescript';

const LETTERS = [...'etnrisoaclhudpfgmbvwkjqzETNRISOACLHUDPFGMBVWKJQZ_'];
const SHORT_NAMES = [...LETTERS, ...LETTERS.flatMap((a) => LETTERS.map((b) => a + b))];
const REFLECTION = /^(Object|JSON|Reflect)\.|^structuredClone$/;

/**
 * The identifiers to rename in the given source files, each with its short name.
 *
 * @param entryPoints - The modules whose exports, and all the types that these name, are public.
 */
export function shortNames(program, files, entryPoints) {
  const checker = program.getTypeChecker();
  const kept = new Set();
  const unresolved = new Set();
  const uses = new Map();
  const classes = [];
  const typeMembers = [];
  const implemented = new Set();

  for (const file of program.getSourceFiles()) {
    if (program.isSourceFileDefaultLibrary(file)) walk(file, keepIfMember);
  }
  for (const declaration of publicDeclarations(checker, entryPoints)) keepIfMember(declaration);
  for (const file of files) walk(file, visit);
  // A type that no class of ours implements may describe what others make, as a browser's files.
  typeMembers.filter((member) => !implemented.has(member)).forEach(keepIfMember);

  function keepIfMember(node) {
    if (isMember(node)) kept.add(keyOf(node));
  }

  function visit(node) {
    if (ts.isClassLike(node)) classes.push(membersOf(checker, node));
    if (ts.isTypeElement(node)) typeMembers.push(node);
    if (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) {
      const properties = node.types.flatMap((type) =>
        checker.getTypeAtLocation(type).getProperties(),
      );
      for (const member of properties.flatMap(({ declarations = [] }) => declarations))
        implemented.add(member);
    }
    if (isMember(node) && !mayBeRenamed(node)) kept.add(keyOf(node));
    if (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) kept.add(node.text);
    for (const subject of reflectedBy(checker, node)) {
      for (const key of keysOfType(checker, checker.getTypeAtLocation(subject))) kept.add(key);
    }
    if (!ts.isIdentifier(node)) return;
    const declarations = declarationsOf(checker, node);
    const members = declarations.filter(isMember);
    const isForeign = (member) => !files.includes(member.getSourceFile());
    if (members.some(isForeign)) kept.add(node.text);
    if (members.length === 0 && isRead(node)) unresolved.add(node.text);
    if (members.length === 0) return;
    const key = keyOf(members[0]);
    if (!uses.has(key)) uses.set(key, []);
    uses.get(key).push(node);
  }

  // Members that no class has both of may share a name, so nearly all get a single letter.
  const names = new Map();
  const isFree = (key) => uses.has(key) && !kept.has(key) && !unresolved.has(nameOf(key));
  const renamed = [...new Set(classes.flat())].filter(isFree);
  const unused = SHORT_NAMES.filter((name) => !uses.has(name) && !unresolved.has(name));
  for (const key of renamed.sort((a, b) => uses.get(b).length - uses.get(a).length)) {
    const siblings = classes.filter((members) => members.includes(key)).flat();
    const taken = new Set(siblings.flatMap((other) => [names.get(other), nameOf(other)]));
    const short = unused.find((name) => !taken.has(name));
    names.set(key, short);
  }
  return renamed.flatMap((key) => uses.get(key).map((node) => ({ node, short: names.get(key) })));
}

/** Visits a node and all below it. */
export function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

/** Whether a node declares a named property of a class, a type or an object literal. */
function isMember(node) {
  const declares =
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent);
  return declares && node.name?.text !== undefined;
}

function isPrivate(member) {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) !== 0;
}

function keyOf(member) {
  return isPrivate(member) ? (member.symbol.declarations?.[0] ?? member) : member.name.text;
}

function nameOf(key) {
  return typeof key === 'string' ? key : key.name.text;
}

/** Plain objects may be stored or shown, and where a member is absent its short name may not be. */
function mayBeRenamed(member) {
  if (!ts.isIdentifier(member.name) || ts.isObjectLiteralExpression(member.parent)) return false;
  return isPrivate(member) || !member.questionToken;
}

/** Whether an identifier names a property in `object.name` or `const { name } = object`. */
function isRead(node) {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === node;
  if (!ts.isBindingElement(parent) || !ts.isObjectBindingPattern(parent.parent)) return false;
  return !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === node;
}

function declarationsOf(checker, node) {
  const { parent } = node;
  let symbol;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
    symbol = checker.getShorthandAssignmentValueSymbol(parent);
  } else if (ts.isBindingElement(parent) && isRead(node)) {
    symbol = checker.getTypeAtLocation(parent.parent).getProperty(node.text);
  } else {
    symbol = checker.getSymbolAtLocation(node);
  }
  return symbol?.declarations ?? [];
}

/** The expressions whose properties a node reaches without naming them to the checker. */
function reflectedBy(checker, node) {
  if (ts.isCallExpression(node)) {
    return REFLECTION.test(node.expression.getText()) ? node.arguments : [];
  }
  if (ts.isElementAccessExpression(node)) {
    const { flags } = checker.getTypeAtLocation(node.argumentExpression);
    return flags & ts.TypeFlags.NumberLike ? [] : [node.expression];
  }
  if (ts.isAsExpression(node)) {
    return /^(unknown|never|any)$/.test(node.type.getText()) ? [node.expression] : [];
  }
  if (ts.isBinaryExpression(node) && ts.isObjectLiteralExpression(node.left)) return [node.right];
  return ts.isForInStatement(node) || ts.isSpreadAssignment(node) ? [node.expression] : [];
}

function keysOfType(checker, type) {
  if (type.isUnion()) return type.types.flatMap((part) => keysOfType(checker, part));
  const properties = checker.getPropertiesOfType(checker.getApparentType(type));
  return properties.flatMap(({ declarations = [] }) => declarations.filter(isMember).map(keyOf));
}

/** The members of a class and of its instances, the inherited ones included. */
function membersOf(checker, declaration) {
  const { symbol } = declaration;
  const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
  return types.flatMap((type) => keysOfType(checker, type));
}

/** All that the entry points' declarations are made of, and all that these refer to in turn. */
function publicDeclarations(checker, entryPoints) {
  const found = new Set();
  const follow = (symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target.declarations ?? []) {
      if (!declaration.getSourceFile().isDeclarationFile) add(declaration);
    }
  };
  const add = (node) => {
    if (found.has(node)) return;
    found.add(node);
    if (ts.isClassElement(node) && isMember(node) && isPrivate(node)) return;
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) follow(symbol);
    // Where a type is written, the code behind it is no part of the declaration.
    const hasType = node.type || ts.isConstructorDeclaration(node);
    const code = hasType ? (node.body ?? node.initializer) : undefined;
    ts.forEachChild(node, (child) => void (child !== code && add(child)));
  };
  for (const file of entryPoints) {
    checker.getExportsOfModule(checker.getSymbolAtLocation(file)).forEach(follow);
  }
  return found;
}
