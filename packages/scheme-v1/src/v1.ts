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

export type Name = 'p' | 'a' | 'b' | 'n';
export type V1Signature = Polynomials<Name>;

function layout({ d, r }: Params): Layout<Name> {
  return [
    { name: 'p', degree: d, max: r },
    { name: 'a', degree: 3 * d, max: 3 * r },
    { name: 'b', degree: 3 * d, max: 3 * r },
    { name: 'n', degree: 2 * d, max: 2 * r },
  ];
}

/**
 * The scheme of §3. It can be forged from the public key alone.
 *
 * @example
 * const signature = v1.sign(message, secretKey);
 * v1.verify(signature, message, publicKey); // true
 */
export const v1: DefinedScheme<Name, 'u' | 'v'> = defineScheme({
  id: 'v1',
  layout,

  // S1
  messagePolynomial: hashToPolynomial,

  // S2
  nonceLayout: ({ x, y, params: { r } }) => [
    { name: 'u', degree: y.degree, max: r },
    { name: 'v', degree: x.degree, max: r },
  ],

  // S3
  assemble: (P, { x, y }, { u, v }) => ({
    p: P,
    a: P.multiply(x).multiply(u),
    b: P.multiply(y).multiply(v),
    n: u.multiply(v),
  }),

  steps(signature, P, { m, params }) {
    const { p, a, b, n } = signature;
    const PM = lazy(() => P.multiply(m));
    const PN = lazy(() => P.multiply(n));
    return [
      {
        step: 'V1',
        rule: 'p is the polynomial P of the message',
        holds: () => p.equals(P),
        byConstruction: true,
      },
      {
        step: 'V2',
        rule: 'a and b have degree 3d, and n has degree 2d',
        holds: () => hasDegrees(signature, layout(params)),
        byConstruction: true,
      },
      {
        step: 'V3',
        rule: 'neither a nor b is a constant multiple of P ⊗ M or P ⊗ n',
        holds: () => ![a, b].some((half) => half.isConstantMultipleOf(PM()) || half.isConstantMultipleOf(PN())),
      },
      {
        step: 'V4',
        rule: 'the coefficients of a and b are in [0, 3r], and those of n in [0, 2r]',
        holds: () => hasRanges(signature, layout(params)),
        byConstruction: true,
      },
      {
        step: 'V5',
        rule: 'a ⊗ b = P ⊗ P ⊗ M ⊗ n',
        holds: () => a.multiply(b).equals(PM().multiply(PN())),
        byConstruction: true,
      },
    ];
  },
});
