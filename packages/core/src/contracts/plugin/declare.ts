import type { AccessMethod } from '../am/access-method';
import { hookError } from '../am/hook-error';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Type } from '../types/type';
import { isPattern, type TypeRef } from '../types/type-pattern';
import { declareComparisons } from './comparisons';
import {
  parametersOf,
  type Callable,
  type FunctionDefinition,
  type OperatorDefinition,
} from './function';
import type { OperatorClass } from './operator-class';
import type { Declarations } from './plugin';
import type { PluginRegistry } from './plugin-registry';
import type { Origin } from './registry';
import { parseOption, type OptionDefinitions } from './reloptions';
import { yields } from './yielding';

/** Adds the declarations of one plugin or schema object to a registry, and checks them. */
export class Declarer {
  constructor(
    private readonly registry: PluginRegistry,
    private readonly origin: Origin,
  ) {}

  /** An error in a declaration, which names its plugin. */
  fault(code: string, problem: string): CoppiceError {
    const { plugin, object } = this.origin;
    return new CoppiceError(code, object ? problem : `plugin "${plugin}": ${problem}`);
  }

  /**
   * Records a declaration's origin, and returns whether to add it. If `rival` has its name, just one
   * of the two must yield.
   */
  claim(
    what: string,
    declaration: object,
    rival?: object,
    code: string = SqlState.duplicateObject,
  ): boolean {
    const { registry, origin } = this;
    const givesWay = this.yields(declaration);
    if (
      givesWay &&
      ((rival && !yields(registry, rival)) || registry.isBuiltOnDisplaced(declaration))
    ) {
      registry.displaced.add(declaration);
      return false;
    }
    if (rival && (givesWay || !yields(registry, rival))) {
      const first = registry.originOf(rival);
      const by = first && !first.object ? `, from plugin "${first.plugin}"` : '';
      throw this.fault(code, `${what} already exists${by}`);
    }
    if (rival) registry.displace(rival);
    registry.origins.set(declaration, givesWay ? { ...origin, yields: true } : origin);
    return true;
  }

  addType(type: Type): void {
    const { registry } = this;
    const { typesByName } = registry;
    if (typeof type?.input !== 'function') {
      throw this.fault(SqlState.invalidObjectDefinition, 'a type was not made by defineType()');
    }
    const { name, aliases = [] } = type;
    const rival = typesByName.get(name);
    if (rival === type || type.element) return;
    if (!this.claim(`type "${name}"`, type, rival?.name === name ? rival : undefined)) return;
    registry.types.push(type);
    typesByName.set(name, type);
    for (const alias of aliases) {
      const other = typesByName.get(alias);
      if (other && (this.yields(type) || !yields(registry, other))) continue;
      if (other?.name === alias) registry.displace(other);
      typesByName.set(alias, type);
    }
  }

  /** Adds a schema object's method. */
  addAlias(method: AccessMethod): void {
    const { methods } = this.registry;
    const what = `access method "${method.name}"`;
    if (!methods.some((one) => one === method.aliasOf && !one.aliasOf))
      throw this.fault(SqlState.invalidObjectDefinition, `${what} is no alias of a plugin's`);
    const rival = methods.find(({ name }) => name === method.name);
    if (rival) throw this.fault(SqlState.duplicateObject, `${what} already exists`);
    this.claim(what, method);
    this.registry.methods = [...methods, method];
  }

  /** Adds all but types and classes. */
  addCallables(declarations: Declarations): void {
    const { registry } = this;
    for (const pattern of declarations.patterns ?? []) {
      const rival = registry.patterns.find(({ name }) => name === pattern.name);
      if (this.claim(`type pattern "${pattern.name}"`, pattern, rival))
        registry.patterns.push(pattern);
    }
    for (const definition of declarations.functions ?? []) this.addFunction(definition, false);
    for (const operator of declarations.operators ?? []) this.addOperator(operator);
    for (const aggregate of declarations.aggregates ?? []) {
      const { name, parameters } = aggregate;
      const rival = registry.aggregates.find(
        (other) => other.name === name && isSame(other.parameters, parameters),
      );
      if (this.claim(`aggregate ${signature(name, parameters)}`, aggregate, rival))
        registry.aggregates.push(aggregate);
    }
    for (const cast of declarations.casts ?? []) {
      const { from, to } = cast;
      const what = `cast from ${from.name} to ${to.name}`;
      this.requireCode(cast, what);
      const rival = registry.casts.find(
        (one) => one.from.name === from.name && one.to.name === to.name,
      );
      if (this.claim(what, cast, rival)) registry.casts.push(cast);
    }
  }

  /** Gives an ordered type the comparisons that nobody declared for it. */
  addComparisons(type: Type): void {
    const { registry } = this;
    if (!type.compare || type.base || registry.resolveOperator('<', [type, type])) return;
    for (const operator of declareComparisons(type, `${type.name}_`, registry.type('bool'))) {
      if (!registry.resolveOperator(operator.name, [type, type])) this.addOperator(operator);
    }
  }

  /** Adds the classes and families whose methods are loaded. The others sleep. */
  addClasses({ classes = [], families = [] }: Declarations): void {
    const { registry } = this;
    const isAwake = ({ method }: { method: string }): boolean =>
      registry.methods.some(({ name }) => name === method);
    for (const family of families.filter(isAwake)) {
      const rival = registry.declaredFamilies.find(
        ({ method, name }) => method === family.method && name === family.name,
      );
      if (this.claim(`operator family "${family.name}" of "${family.method}"`, family, rival))
        registry.declaredFamilies.push(family);
    }
    for (const opclass of classes.filter(isAwake)) {
      const { name, method, type } = opclass;
      const sibling = (isIt: (one: OperatorClass) => unknown): OperatorClass | undefined =>
        registry.declaredClasses.find((one) => one.method === method && isIt(one));
      const what = `operator class "${name}" of "${method}"`;
      if (
        !this.claim(
          what,
          opclass,
          sibling((one) => one.name === name),
        )
      )
        continue;
      this.validateClass(opclass, what);
      const rival = sibling((one) => opclass.default && one.default && one.type.name === type.name);
      if (this.claim(`a default class of "${method}" for ${type.name}`, opclass, rival))
        registry.declaredClasses.push(opclass);
    }
  }

  /** Checks that each option's default is one of its valid values. */
  validateOptions(options: OptionDefinitions = {}): void {
    for (const [name, option] of Object.entries(options)) {
      let isValid: boolean;
      try {
        isValid = parseOption(name, option, option.default) !== undefined;
      } catch {
        isValid = false;
      }
      if (!isValid) {
        throw this.fault(
          SqlState.invalidObjectDefinition,
          `option "${name}" has an invalid default`,
        );
      }
    }
  }

  private yields(declaration: object): boolean {
    const { yields = this.origin.yields } = declaration as Callable;
    return !this.origin.object && yields === true;
  }

  private validateClass(opclass: OperatorClass, what: string): void {
    const { registry } = this;
    const { type, operators, distances = [] } = opclass;
    if (!type || !Array.isArray(operators)) {
      throw this.fault(SqlState.invalidObjectDefinition, `${what} needs "type" and "operators"`);
    }
    let problems: readonly string[];
    try {
      problems = registry.method(opclass.method).validate(opclass);
    } catch (cause) {
      throw hookError(`access method "${opclass.method}"`, 'validate', cause);
    }
    if (problems.length > 0) {
      throw this.fault(SqlState.invalidObjectDefinition, `${what} ${problems.join('; ')}`);
    }
    this.validateOptions(opclass.options);
    if (isPattern(type)) return;
    this.requireTypes([type], () => what);
    for (const listed of [...(operators as OperatorClass['operators']), ...distances]) {
      const { name, operand } =
        typeof listed === 'string' ? { name: listed, operand: type } : listed;
      // An operand type from a plugin that is not loaded just never comes up.
      if (isPattern(operand) || !registry.findType(operand.name)) continue;
      if (registry.isBuiltOnDisplaced(operand)) continue;
      if (!registry.resolveOperator(name, [type, operand])) {
        const problem = `${what} lists the undeclared operator ${type.name} ${name} ${operand.name}`;
        throw this.fault(SqlState.undefinedFunction, problem);
      }
    }
  }

  private addOperator(operator: OperatorDefinition): void {
    const { registry } = this;
    const parameters = parametersOf(operator);
    const named = registry.operatorsNamed(operator.name);
    const what = (): string => `operator ${signature(operator.name, parameters)}`;
    this.requireCode(operator, what);
    const rival = named.find(
      ({ left, right }) => right.name === operator.right.name && left?.name === operator.left?.name,
    );
    if (!this.claim(rival ? what() : '', operator, rival, SqlState.duplicateFunction)) return;
    this.requireTypes([...parameters, operator.returns], what);
    registry.operators.push(operator);
    registry.operatorsByName.set(operator.name, [
      ...registry.operatorsNamed(operator.name),
      operator,
    ]);
    if (operator.function === undefined) return;
    const { function: name, description, returns, call, bind, strict, volatility } = operator;
    const { revision, yields, parameterNames } = operator;
    this.addFunction(
      {
        name,
        description,
        parameters,
        returns,
        call,
        bind,
        strict,
        volatility,
        revision,
        yields,
        parameterNames,
      },
      true,
    );
  }

  private addFunction(definition: FunctionDefinition, mayExist: boolean): void {
    const { registry } = this;
    const { name, parameters } = definition;
    const named = registry.functionsNamed(name);
    const what = (): string => `function ${signature(name, parameters)}`;
    const rival = named.find((other) => isSame(other.parameters, parameters));
    // An operator of the schema may call the very function that it names.
    const mayDisplace =
      rival && yields(registry, rival) && !this.yields(definition) && !this.origin.object;
    if (rival && mayExist && !mayDisplace) return;
    this.requireCode(definition, what);
    if (!this.claim(rival ? what() : '', definition, rival, SqlState.duplicateFunction)) return;
    if (!mayExist) this.requireTypes([...parameters, definition.returns], what);
    registry.functions.push(definition);
    registry.functionsByName.set(name, [...registry.functionsNamed(name), definition]);
  }

  private requireCode({ call, bind }: Callable, what: string | (() => string)): void {
    if (typeof (bind ?? call) === 'function') return;
    const problem = `${typeof what === 'string' ? what : what()} lacks the hook "call"`;
    throw this.fault(SqlState.invalidObjectDefinition, problem);
  }

  private requireTypes(refs: readonly TypeRef[], what: () => string): void {
    // Schema objects may need each other in a loop, so their types can come later.
    if (this.origin.object) return;
    for (const ref of refs) {
      if (isPattern(ref) || (ref.element ?? ref).declaration) continue;
      if (this.registry.findType(ref.name) && !this.registry.isBuiltOnDisplaced(ref)) continue;
      throw this.fault(
        SqlState.undefinedObject,
        `${what()} needs the type ${ref.name}, which no plugin brings`,
      );
    }
  }
}

function isSame(a: readonly TypeRef[], b: readonly TypeRef[]): boolean {
  return a.length === b.length && a.every((ref, at) => ref.name === b[at].name);
}

function signature(name: string, parameters: readonly TypeRef[]): string {
  return `${name}(${parameters.map((ref) => ref.name).join(', ')})`;
}
