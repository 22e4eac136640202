// §8 gives P degree 2d in some places and degree d in others. Both consistent readings are one formula: P is the
// k-th tropical power of the hash polynomial, and c and e have degree (k + 2)d and coefficients in [0, (k + 2)r].

import { hashToPolynomial } from '@tropsig/hash-to-poly';
import {
  type DefinedScheme,
  defineScheme,
  hasDegrees,
  hasRanges,
  type Layout,
  lazy,
  type Params,
  type Polynomials,
} from '@tropsig/scheme-core';

type Name = 'p' | 'a' | 'b' | 'c' | 'n' | 'e';
type Nonce = 'u' | 'v' | 'e';
export type V2Signature = Polynomials<Name>;

function reading(id: string, k: 1 | 2): DefinedScheme<Name, Nonce> {
  const layout = ({ d, r }: Params): Layout<Name> => [
    { name: 'p', degree: k * d, max: k * r },
    { name: 'a', degree: 2 * d, max: 2 * r },
    { name: 'b', degree: 2 * d, max: 2 * r },
    { name: 'c', degree: (k + 2) * d, max: (k + 2) * r },
    { name: 'n', degree: 2 * d, max: 2 * r },
    { name: 'e', degree: (k + 2) * d, max: (k + 2) * r },
  ];

  return defineScheme<Name, Nonce>({
    id,
    layout,

    // S'1 and §8.1
    messagePolynomial: (message, params) => hashToPolynomial(message, params).power(k),

    // S'2 and S'3
    nonceLayout: ({ x, y, params: { d, r } }) => [
      { name: 'u', degree: y.degree, max: r },
      { name: 'v', degree: x.degree, max: r },
      { name: 'e', degree: (k + 2) * d, max: (k + 2) * r },
    ],

    // S'4
    assemble(P, { x, y }, { u, v, e }) {
      const XU = x.multiply(u);
      const YV = y.multiply(v);
      return { p: P, a: P.add(XU), b: P.add(YV), c: P.multiply(XU.add(YV)).add(e), n: u.multiply(v), e };
    },

    steps(signature, P, { m, params }) {
      const { p, a, b, c, n, e } = signature;
      const PPc = lazy(() => P.multiply(P).add(c));
      return [
        {
          step: "V'1",
          rule: 'p is the polynomial P of the message',
          holds: () => p.equals(P),
          byConstruction: true,
        },
        {
          step: "V'2",
          rule: `a, b and n have degree 2d, and c and e have degree ${k + 2}d`,
          holds: () => hasDegrees(signature, layout(params)),
          byConstruction: true,
        },
        {
          step: "V'3",
          rule: `the coefficients of a, b and n are in [0, 2r], and those of c and e in [0, ${k + 2}r]`,
          holds: () => hasRanges(signature, layout(params)),
          byConstruction: true,
        },
        {
          step: "V'4",
          rule: 'neither a nor b is a constant multiple of P ⊕ M or P ⊕ n',
          holds: () => ![P.add(m), P.add(n)].some((sum) => a.isConstantMultipleOf(sum) || b.isConstantMultipleOf(sum)),
        },
        {
          step: "V'5",
          rule: 'P ⊗ (a ⊕ b) ⊕ e = (P ⊗ P) ⊕ c',
          holds: () => P.multiply(a.add(b)).add(e).equals(PPc()),
          byConstruction: true,
        },
        {
          step: "V'6",
          rule: '(a ⊗ b) ⊕ e = (P ⊗ P) ⊕ c ⊕ (M ⊗ n)',
          holds: () =>
            a
              .multiply(b)
              .add(e)
              .equals(PPc().add(m.multiply(n))),
          byConstruction: true,
        },
      ];
    },
  });
}

/**
 * The scheme of §8 with P of degree 2d, as its opening, V'1 and §8.1 say. It can be forged from the public key alone.
 *
 * @example
 * const signature = v2.sign(message, secretKey);
 * v2.verify(signature, message, publicKey); // true
 */
export const v2: DefinedScheme<Name, Nonce> = reading('v2', 2);

/** The scheme of §8 with P of degree d, as S'1 says and the bounds 3d and 3r need. It can be forged too. */
export const v2Short: DefinedScheme<Name, Nonce> = reading('v2-short', 1);
