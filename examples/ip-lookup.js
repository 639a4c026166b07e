// Finds the country of an IPv4 address, among the real ranges of the address space.
//
//   node examples/ip-lookup.js [address ...]
//
// The data is the npm package @ip-location-db/geo-whois-asn-country. It derives from data of the
// Number Resource Organization (https://www.nro.net/), licensed under CC BY 4.0.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isIPv4 } from 'node:net';
import { gist } from '@coppice/am-gist';
import { open, text } from '@coppice/core';
import { int8range, ranges } from '@coppice/types-range';

const given = process.argv.slice(2);
const addresses = given.length > 0 ? given : ['1.0.0.1', '8.8.8.8', '129.240.0.1', '10.0.0.1'];
const invalid = addresses.find((address) => !isIPv4(address));
if (invalid !== undefined) {
  console.error(`"${invalid}" is not an IPv4 address. Give one such as 8.8.8.8.`);
  process.exit(1);
}

function* readBlocks() {
  const path = createRequire(import.meta.url).resolve(
    '@ip-location-db/geo-whois-asn-country/geo-whois-asn-country-ipv4-num.csv',
  );
  for (const line of readFileSync(path, 'utf8').trim().split('\n')) {
    const [first, last, country] = line.split(',');
    yield { span: { lower: Number(first), upper: Number(last), bounds: '[]' }, country };
  }
}

const toNumber = (address) => address.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
const toAddress = (number) => [24n, 16n, 8n, 0n].map((shift) => (number >> shift) & 255n).join('.');

const db = open(':memory:', { plugins: [gist, ranges] });
const blocks = db.createTable('blocks', { span: int8range, country: text });
const count = blocks.insertMany(readBlocks());
blocks.createIndex('blocks_span', { using: 'gist', on: 'span' });
console.log(`Indexed ${count.toLocaleString('en')} ranges (data: NRO, nro.net, CC BY 4.0).`);

for (const address of addresses) {
  const block = blocks.where('span', '@>', toNumber(address)).first();
  if (block) {
    // An integer range is kept as [lower,upper), so its last address is one below its upper bound.
    const { lower, upper } = block.span;
    console.log(`${address}: ${block.country} (${toAddress(lower)} to ${toAddress(upper - 1n)})`);
  } else {
    console.log(`${address}: in no country`);
  }
}

db.close();
