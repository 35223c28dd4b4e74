import { StandardError } from '../errors.ts';

export type BasicCode = 'y' | 'b' | 'n' | 'q' | 'i' | 'u' | 'x' | 't' | 'd' | 's' | 'o' | 'g' | 'h';

/** One complete type of a signature. */
export type TypeNode =
  | { readonly kind: 'basic'; readonly signature: BasicCode }
  | { readonly kind: 'variant'; readonly signature: 'v' }
  | { readonly kind: 'array'; readonly signature: string; readonly element: TypeNode }
  | { readonly kind: 'struct'; readonly signature: string; readonly fields: readonly TypeNode[] }
  | {
      readonly kind: 'dict';
      readonly signature: string;
      readonly key: BasicCode;
      readonly value: TypeNode;
    };

// Limits from the D-Bus specification, "Valid Signatures" and "Marshaling".
const MAX_SIGNATURE_LENGTH = 255;
const MAX_NESTING_PER_KIND = 32;
export const MAX_CONTAINER_DEPTH = 64;

export const STRUCT_ALIGNMENT = 8;

const BASIC_ALIGNMENT: Record<BasicCode, number> = {
  y: 1,
  g: 1,
  n: 2,
  q: 2,
  b: 4,
  i: 4,
  u: 4,
  h: 4,
  s: 4,
  o: 4,
  x: 8,
  t: 8,
  d: 8,
};

function isBasic(code: string | undefined): code is BasicCode {
  return code !== undefined && Object.hasOwn(BASIC_ALIGNMENT, code);
}

export function alignmentOf(type: TypeNode): number {
  if (type.kind === 'basic') return BASIC_ALIGNMENT[type.signature];
  if (type.kind === 'struct') return STRUCT_ALIGNMENT;
  return type.kind === 'variant' ? 1 : 4;
}

/** Splits a signature into its complete types. */
export function parseSignature(signature: string): TypeNode[] {
  let position = 0;

  const invalid = (reason: string): Error =>
    StandardError.InvalidSignature(`Signature ${JSON.stringify(signature)} ${reason}`);

  function completeType(arrays: number, structs: number): TypeNode {
    if (Math.max(arrays, structs) > MAX_NESTING_PER_KIND) throw invalid('is nested too deeply');

    const start = position;
    const code = signature[position++];
    const text = (): string => signature.slice(start, position);

    if (isBasic(code)) return { kind: 'basic', signature: code };
    if (code === 'v') return { kind: 'variant', signature: code };

    if (code === '(') {
      const fields: TypeNode[] = [];
      do fields.push(completeType(arrays, structs + 1));
      while (signature[position] !== ')');
      position++;
      return { kind: 'struct', fields, signature: text() };
    }

    if (code !== 'a') throw invalid(code ? `has a stray "${code}"` : 'is incomplete');

    if (signature[position] !== '{') {
      const element = completeType(arrays + 1, structs);
      return { kind: 'array', element, signature: text() };
    }

    const key = signature[position + 1];
    if (!isBasic(key)) throw invalid('has a dictionary key that is not a basic type');
    position += 2;
    const value = completeType(arrays + 1, structs + 1);
    if (signature[position++] !== '}') throw invalid('has an unclosed dictionary');
    return { kind: 'dict', key, value, signature: text() };
  }

  if (signature.length > MAX_SIGNATURE_LENGTH) throw invalid('is too long');

  const types: TypeNode[] = [];
  while (position < signature.length) types.push(completeType(0, 0));
  return types;
}

/** Peers choose the signatures of variants, so the cache must not grow with them for ever. */
const MAX_CACHED_SIGNATURES = 512;

/** Compiles each complete type of a signature, once. */
export function compiledOnce<T>(compile: (type: TypeNode) => T): (signature: string) => T[] {
  const cache = new Map<string, T[]>();

  return (signature) => {
    let compiled = cache.get(signature);
    if (!compiled) {
      compiled = parseSignature(signature).map(compile);
      if (cache.size >= MAX_CACHED_SIGNATURES) cache.clear();
      cache.set(signature, compiled);
    }
    return compiled;
  };
}
