import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The links and images of a built site that lead to no file or anchor. Other hosts are not asked. */
export function brokenLinks(site) {
  const pages = new Map(
    readdirSync(site, { recursive: true })
      .filter((name) => name.endsWith('.html'))
      .map((name) => [join(site, name), readFileSync(join(site, name), 'utf8')]),
  );
  const leadsSomewhere = (url) => {
    if (url.protocol !== 'file:') return true;
    const path = fileURLToPath(url).replace(/[/\\]$/, '$&index.html');
    const anchor = decodeURIComponent(url.hash.slice(1));
    if (anchor && pages.has(path)) return pages.get(path).includes(` id="${anchor}"`);
    return path.startsWith(site) && existsSync(path);
  };
  return [...pages].flatMap(([path, html]) =>
    [...html.matchAll(/<(?:a|img|link|script)\b[^>]* (?:href|src)="([^"]*)"/g)]
      .filter(([, link]) => !leadsSomewhere(new URL(link, pathToFileURL(path))))
      .map(([, link]) => `${relative(site, path)} has a broken link: ${link}`),
  );
}
