// Runs typedoc, and arranges its pages: the guides in the README's order, then the packages.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  Application,
  Comment,
  Converter,
  JSX,
  MinimalSourceFile,
  normalizePath,
  ReflectionCategory,
  ReflectionKind,
} from 'typedoc';
import { root, workspaces } from '../workspaces.js';

/** Writes the guides and the API reference into `site`. Returns whether typedoc found no fault. */
export async function buildReference(site) {
  const app = await Application.bootstrapWithPlugins({
    options: join(root, 'typedoc.json'),
    packagesRequiringDocumentation: ['coppice', ...workspaces.map(({ manifest }) => manifest.name)],
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    attachReadmes(project, app.converter);
    for (const document of project.documents) {
      document.name = /^# (.*)/.exec(document.content[0].text)?.[1] ?? document.name;
      const path = project.files.getReflectionPath(document);
      if (path.endsWith('/README.md')) project.files.registerReflection(dirname(path), document);
    }
    for (const document of project.documents) unlinkFolders(project, document);
  });
  app.renderer.hooks.on('sidebar.begin', (context) => {
    const href = context.relativeURL('playground/index.html');
    return JSX.createElement('a', { class: 'playground-link', href }, 'Open the playground');
  });

  const project = await app.convert();
  if (!project) return false;
  arrange(project);
  validate(app, project);
  // A README says all that its package's comment does.
  for (const module of project.children) if (module.readme) module.comment = undefined;
  await app.generateDocs(project, site);
  return !app.logger.hasErrors() && !app.logger.hasWarnings();
}

/** Opens each package's page with its README, and makes links to the README lead there. */
function attachReadmes(project, converter) {
  for (const { manifest, folder } of workspaces) {
    const path = normalizePath(join(folder, 'README.md'));
    const untitled = readFileSync(path, 'utf8').replace(/^# .*/, '');
    const module = project.children.find(({ name }) => name === manifest.name);
    const file = new MinimalSourceFile(untitled, path);
    module.readme = converter.parseRawComment(file, project.files).content;
    project.files.registerReflection(path, module);
  }
}

/** A folder with no README has no page on the site, so a link to one becomes its bare label. */
function unlinkFolders(project, { content }) {
  content.forEach((link, at) => {
    const path = link.kind === 'relative-link' && project.files.resolvePath(link.target);
    if (!path || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
    if (project.files.resolve(link.target, project).isDocument?.()) return;
    project.files.registerReflection(path, project); // so that typedoc does not try to copy it
    const opening = content
      .slice(0, at)
      .findLast(({ kind, text }) => kind === 'text' && text.includes('['));
    opening.text = opening.text.replace(/\[(?=[^[]*$)/, '');
    content[at - 1].text = content[at - 1].text.replace(/\]\($/, '');
    content[at] = { kind: 'text', text: '' };
    content[at + 1].text = content[at + 1].text.replace(/^\)/, '');
  });
}

/**
 * Every export needs a comment, and so does each member of a class or an interface. The fields of an
 * inline object type share their owner's, and those that a `Record` makes have no place for one.
 */
function validate(app, project) {
  const excused = project
    .getReflectionsByKind(ReflectionKind.Property | ReflectionKind.Method)
    .filter((member) => !member.hasComment())
    .filter(
      (member) =>
        member.parent.kindOf(ReflectionKind.TypeLiteral) ||
        !project.getSymbolIdFromReflection(member)?.packagePath,
    );
  for (const member of excused) member.comment = new Comment([{ kind: 'text', text: 'Excused.' }]);
  app.validate(project);
  for (const member of excused) member.comment = undefined;
}

/** Divides the navigation into sections. Each is in the order in which the README links its pages. */
function arrange(project) {
  const linked = project.readme
    .filter(({ kind }) => kind === 'relative-link')
    .map(({ target }) => project.files.resolve(target, project));
  const rank = (page) => (linked.includes(page) ? linked.lastIndexOf(page) : linked.length);
  const isGuide = (page) => dirname(project.files.getReflectionPath(page)).endsWith('/docs');
  const sections = {
    Guides: project.documents.filter(isGuide),
    Packages: project.children,
    'Design notes and examples': project.documents.filter((page) => !isGuide(page)),
  };
  project.groups = undefined;
  project.categories = Object.entries(sections).map(([title, pages]) => {
    const children = pages.toSorted((a, b) => rank(a) - rank(b));
    return Object.assign(new ReflectionCategory(title), { children });
  });
}
