// Prints the surface of a TypeScript module, from the compiler's own view of its exports.
import { fileURLToPath } from "node:url";
import ts from "typescript";

const entry = process.argv[2];
const program = ts.createProgram([entry], {
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2022,
  strict: true,
  typeRoots: [fileURLToPath(new URL("node_modules/@types", import.meta.url))],
});
const checker = program.getTypeChecker();
const { SymbolFlags, ModifierFlags } = ts;

const isOurs = (declaration) => !declaration.getSourceFile().fileName.includes("/node_modules/");
const isPublic = (declaration) =>
  !(ts.getCombinedModifierFlags(declaration) & ModifierFlags.NonPublicAccessibilityModifier) &&
  !(declaration.name && ts.isPrivateIdentifier(declaration.name)) &&
  !ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === "internal");
const alternatives = (type) => (type.isUnion() ? type.types : [type]);

/** The public properties that the package itself declares, on any alternative of a type. */
function properties(type) {
  const isListed = ({ declarations = [] }) => declarations.some((one) => isOurs(one) && isPublic(one));
  return alternatives(type).flatMap((alternative) => alternative.getProperties().filter(isListed));
}

function* ofSignature(path, signature) {
  const parameters = signature.getParameters();
  const needed = parameters.filter(({ valueDeclaration }) => !checker.isOptionalParameter(valueDeclaration)).length;
  for (let count = needed; count <= parameters.length; count++) yield `${path} takes ${count} arguments`;
  for (const [place, parameter] of parameters.entries()) {
    const fields = properties(checker.getTypeOfSymbol(parameter));
    for (const { name } of fields) yield `${path} takes .${name} at ${place}`;
    if (checker.getNonNullableType(checker.getTypeOfSymbol(parameter)).isUnion()) continue;
    const required = fields.filter(({ flags }) => !(flags & SymbolFlags.Optional));
    const isOptions = required.length < fields.length;
    if (isOptions) yield `${path} needs only {${required.map(({ name }) => name).sort()}} at ${place}`;
  }
  const result = signature.getReturnType();
  const awaited = checker.getAwaitedType(result);
  for (const { name } of properties(awaited)) yield `${path} ${awaited === result ? "gives" : "promises"} .${name}`;
}

function* ofType(path, type) {
  for (const { value } of alternatives(type).filter((one) => one.isLiteral())) yield `${path} may be ${value}`;
  for (const signature of type.getCallSignatures()) yield* ofSignature(path, signature);
  for (const signature of type.getConstructSignatures()) {
    if (!signature.declaration || isPublic(signature.declaration)) yield* ofSignature(`new ${path}`, signature);
  }
  for (const property of properties(type)) {
    yield `${path}.${property.name}`;
    const signatures = checker.getTypeOfSymbol(property).getCallSignatures();
    for (const signature of signatures) yield* ofSignature(`${path}.${property.name}`, signature);
  }
}

function* ofModule(path, module) {
  for (const exported of checker.getExportsOfModule(module)) {
    const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const name = `${path}.${exported.name}`;
    if (!symbol.declarations.some(isPublic)) continue;
    if (symbol.flags & SymbolFlags.Module) {
      yield* ofModule(name, symbol);
      continue;
    }
    if (symbol.flags & SymbolFlags.Value) {
      yield name;
      // A constant's type is its value, which may change.
      const type = checker.getTypeOfSymbol(symbol);
      if (!type.isLiteral()) yield* ofType(name, type);
    }
    if (symbol.flags & SymbolFlags.Type) {
      yield `type ${name}`;
      yield* ofType(`type ${name}`, checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
}

console.log([...ofModule("isomac", checker.getSymbolAtLocation(program.getSourceFile(entry)))].join("\n"));
