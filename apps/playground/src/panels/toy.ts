// The scheme v1 at a size where every number can be read.

import { generateKeyPair, Sampler } from '@tropsig/scheme-core';
import { v1 } from '@tropsig/scheme-v1';
import type { Polynomial } from '@tropsig/tropical-algebra';
import { attempt, byId, element, input, on, say } from '../dom.js';

const SIZE = { d: 4, r: 7 };

function rowOf([formula, meaning, value]: readonly [string, string, Polynomial]): HTMLElement {
  const row = element('tr');
  const numbers = element('td');
  numbers.append(element('code', `[${value.toArray().join(', ')}]`));
  row.append(Object.assign(element('th', formula), { scope: 'row' }), element('td', meaning), numbers);
  return row;
}

export function toyPanel(): void {
  let draws = 0;

  function draw(): void {
    byId('toy-rows').replaceChildren();
    say(byId('toy-verdict'), '');
    const { secretKey, publicKey } = generateKeyPair({ ...SIZE, seed: `lesson ${draws}` });
    const { x, y } = secretKey;
    const message = new TextEncoder().encode(input('toy-message').value);
    const random = Sampler.seeded(`lesson ${draws} ${input('toy-message').value}`);
    const [u, v] = [y, x].map(({ degree }) => random.polynomial(degree, SIZE.r));
    const signature = v1.assemble(v1.messagePolynomial(message, publicKey.params), secretKey, { u, v });
    const { p, a, b, n } = signature;
    const rows = [
      ['X', 'Secret key', x],
      ['Y', 'Secret key', y],
      ['M = X ⊗ Y', 'Public key', publicKey.m],
      ['P', "The message's hash", p],
      ['U', 'Random, for this signature', u],
      ['V', 'Random, for this signature', v],
      ['a = P ⊗ X ⊗ U', 'Signature', a],
      ['b = P ⊗ Y ⊗ V', 'Signature', b],
      ['n = U ⊗ V', 'Signature', n],
      ['a ⊗ b', "The verifier's left side", a.multiply(b)],
      ['P ⊗ P ⊗ M ⊗ n', "The verifier's right side", p.power(2).multiply(publicKey.m).multiply(n)],
    ] as const;
    byId('toy-rows').replaceChildren(...rows.map(rowOf));
    const verdict = v1.check(signature, message, publicKey);
    const unlucky = 'At this size that can happen by chance, and a signer then draws U and V again';
    say(
      byId('toy-verdict'),
      verdict.valid ? 'The two sides are equal, so the verifier accepts.' : `${verdict.reason}. ${unlucky}.`,
    );
  }

  on('toy-message', 'input', 'toy-error', draw);
  on('toy-again', 'click', 'toy-error', () => {
    draws++;
    draw();
  });
  void attempt('toy-error', draw);
}
