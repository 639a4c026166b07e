// Statements to run beside PostgreSQL.

const ADDRESSES = `
  0.0.0.0/0 0.0.0.0 10.0.0.0/8 10.1.2.3/8 10.1.2.3 10.1.0.0/16 10.1.2.0/23 11.1.2.3/8 9.1.2.3/8 127.255.255.255/1 192.168.1.226/25
  255.255.255.255 ::/0 :: ::1 ::2 ::1.2.3.4/24 ::ffff:1.2.3.4 ::ffff:1.2.3.0/120 10:23::f1/64 10:23::8000/113 1:0:0:2:0:0:0:3/33 1:0:2:3:4:5:6:7
  1:0:0:2:0:0:3:4/100 2001:db8::/32 8000::/1 ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff`
  .trim()
  .split(/\s+/);

const SPELLINGS = `
  10 10/8 10/7 10/15 10/16 10.1 10.1/16 10.1.2 10.1.2/24 128 192 192.168 224 224.1 225 240 1.2.3.4. 1.2.3.4.5 1.2.3.256 010.1.2.3 1.2.3.4/33 1.2.3.4/032
  1.2.3.4/ 1.2.3.4/-1 1..2 /8 0x0a 0x0a0b/16 0xA 0x x 1234::1234::1234 :1 1: ::: 1:2:3:4:5:6:7 1:2:3:4:5:6:7:: 1:2:3:4:5:6:7:8:9 1::2:3:4:5:6:7:8 12345::
  ::1/129 ::1/01 ::A:b/128 1:2:3:4:5:6:1.2.3.4 ::1.2.3.04 ::1.2.3.4:5 ::g fe80::1%eth0`
  .trim()
  .split(/\s+/);

const lines = (block: string) => block.trim().split(/\s*\n\s*/);

export const STATEMENTS = [
  ...[...ADDRESSES, ...SPELLINGS, '', ' 1.2.3.4', '1.2.3.4 '].flatMap((text) => [
    `SELECT '${text}'::inet`,
    `SELECT '${text}'::cidr`,
  ]),
  'CREATE TABLE nets (n serial, i inet, c cidr)',
  `INSERT INTO nets (i, c) SELECT i, i FROM unnest('{${ADDRESSES}}'::inet[]) i`,
  ...'= <> < <= > >= << <<= >> >>= &&'
    .split(' ')
    .map(
      (operator) => `SELECT a.n, b.n, a.i ${operator} b.i, a.c ${operator} b.i FROM nets a, nets b`,
    ),
  ...'host text abbrev family masklen network broadcast netmask hostmask cidr inet to_json concat pg_typeof ~'
    .split(' ')
    .map((name) => `SELECT n, ${name}(i), ${name}(c) FROM nets`),
  ...lines(`
    SELECT n, i::text, c::text, c::varchar, c::inet, i::cidr, c::text::cidr, ARRAY[c]::inet[], ARRAY[i]::cidr[], c || '', coalesce(c, i) FROM nets
    SELECT n, set_masklen(i, 20), set_masklen(c, 4), set_masklen(i, -1), set_masklen(c, -1) FROM nets
    SELECT a.n, b.n, a.i & b.i, a.i | b.c, inet_merge(a.i, b.i) FROM nets a, nets b WHERE inet_same_family(a.i, b.i)
    SELECT a.n, b.n, a.i - b.i FROM nets a, nets b WHERE family(a.i) = 4 AND family(b.i) = 4
    SELECT i FROM nets ORDER BY i
    SELECT min(i), max(i), min(c), max(c), count(DISTINCT c) FROM nets
    SELECT n FROM nets WHERE c = '10.1.2.3/8' OR c IN ('10.1/16', '::1')
    SELECT inet '127.0.0.1' + 257, 257 + inet '127::1', inet '127::1' - 10000000000, inet '1::' - inet '1::ffff'
    SELECT inet '127.0.0.1' + 10000000000
    SELECT inet '::1' - 2
    SELECT inet '1::' - inet '2::'
    SELECT inet '1::' - inet '1.2.3.4'
    SELECT inet '1::' & inet '1.2.3.4'
    SELECT inet_merge('1::', '1.2.3.4')
    SELECT set_masklen(inet '1.2.3.4', 33)
    SELECT set_masklen('1.2.3.4', 8), abbrev('10.1.0.0/16')
    INSERT INTO nets (c) VALUES ('192.168.1.2/30')
    INSERT INTO nets (c) VALUES (cidr('192.168.1.2/30'))
    SELECT pg_input_is_valid('1234', 'cidr'), pg_input_is_valid('192.168.198.200/24', 'cidr'), pg_input_is_valid('1.2.3.4/8', 'inet')
    CREATE DOMAIN private AS cidr CHECK (VALUE <<= '10/8')
    SELECT '10.1.2.3'::private, inet '10.1.2.3/16'::private
    SELECT '11.1.2.3'::private
    CREATE TABLE leases (c cidr, i inet CHECK (i::cidr <> '10.0.0.0/8'), CHECK (abbrev(c::inet) <> '12.0.0.0/8'), EXCLUDE USING gist (c inet_ops WITH &&))
    INSERT INTO leases VALUES ('10.1/16', '10.1.2.3/16'), ('10.2/16', NULL)
    INSERT INTO leases VALUES ('10.1.2/24')
    INSERT INTO leases VALUES ('11/8', '10.1.2.3/8')
    INSERT INTO leases VALUES ('12/8')
    CREATE INDEX ON nets USING spgist (c)
    CREATE INDEX ON nets (c cidr_ops)
    SET enable_seqscan = off
    SELECT c FROM nets WHERE c >>= '10.1.2.3' ORDER BY c
    SELECT c FROM nets WHERE c < '10.1.2.3/8'`),
];
