import { cidr, inet, networks } from '@coppice/types-net';
import { expect, test } from 'vitest';
import { oracle } from '../../../test/support/oracle';
import { differences } from '../../sql/test/support';
import { STATEMENTS } from './statements';

test("text forms, operators, functions and casts give PostgreSQL's results", async () => {
  expect(await differences(STATEMENTS, networks)).toEqual([]);
});

test("the binary forms are PostgreSQL's", async () => {
  const { rows } = await (
    await oracle()
  ).query(`SELECT inet_send('1::2/9') a, cidr_send('10.1/16') b`);
  expect(rows).toEqual([
    { a: inet.toBinary(inet.parse('1::2/9')), b: cidr.toBinary(cidr.parse('10.1/16')) },
  ]);
  expect(() => cidr.fromBinary(inet.toBinary(inet.parse('10.1.2.3/8')))).toThrow(/invalid cidr/);
});
