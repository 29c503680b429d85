// Adds filters, sorting, keys, the tests under a line, and the choice of theme. Every page can be read without it.
'use strict';

const root = document.documentElement;
root.classList.add('js');

// A browser may refuse storage to a page opened from disk. The choice then lasts for that page.
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

const savedTheme = withStorage((storage) => storage.getItem('tcl-test-theme'));
if (savedTheme) root.dataset.theme = savedTheme;

function switchTheme() {
  const theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
  root.dataset.theme = theme;
  withStorage((storage) => storage.setItem('tcl-test-theme', theme));
}

const searchTexts = new WeakMap();

/** What a filter looks in: a row's cells, or else an item's name. */
function searchText(item) {
  if (!searchTexts.has(item)) {
    const parts = item.cells ?? item.querySelectorAll('.name, .options th[scope=row]');
    const text = Array.from(parts, (part) => (part.dataset.sort ? '' : part.textContent)).join(' ');
    searchTexts.set(item, text.toLowerCase());
  }
  return searchTexts.get(item);
}

/** Shows the first items of a list that hold every word of its filter. */
function refresh(list) {
  const words = list.querySelector('input')?.value.toLowerCase().match(/\S+/g) ?? [];
  const limit = Number(list.dataset.limit);
  const items = [...list.querySelector('.items').children];
  let found = 0;
  for (const item of items) {
    const matches = words.every((word) => searchText(item).includes(word));
    if (matches) found++;
    item.classList.toggle('more', !matches || found > limit);
  }
  const [matching, all] = [found, items.length].map((size) => size.toLocaleString('en'));
  list.querySelector('output').value = words.length > 0 ? `${matching} of ${all}` : '';
  const button = list.querySelector('.show-all');
  if (!button) return;
  button.hidden = found <= limit;
  button.textContent = `Show all ${matching}`;
}

function showAll(list) {
  const next = list.querySelector('.items > .more');
  list.dataset.limit = Infinity;
  refresh(list);
  // The button has gone, so the focus goes on from where the list had ended.
  if (next) focusOn(next);
}

function sortBy(heading) {
  const list = heading.closest('.list');
  const body = list.querySelector('.items');
  const current = heading.getAttribute('aria-sort');
  const descending = current ? current === 'ascending' : heading.classList.contains('number');
  for (const other of heading.parentElement.children) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
  const { compare } = new Intl.Collator('en', { numeric: true });
  const rows = Array.from(body.rows, (row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, key: cell.dataset.sort ? Number(cell.dataset.sort) : cell.textContent };
  });
  const order = (a, b) => (typeof a === 'number' ? a - b : compare(a, b));
  rows.sort((a, b) => (descending ? order(b.key, a.key) : order(a.key, b.key)));
  body.replaceChildren();
  for (const { row } of rows) body.append(row);
  refresh(list);
}

function focusOn(element) {
  const target = element.querySelector(':scope > summary, :scope > a.hits') ?? element;
  if (target === element) target.tabIndex = -1;
  target.focus({ preventScroll: true });
}

function isBelowHeader(element) {
  return element.getBoundingClientRect().bottom > document.querySelector('header').offsetHeight;
}

/** Goes to the next or the previous element of a kind: from the focus if that is in view, else from the top of the view. */
function step(kind, forward, block = 'center') {
  const stops = [...document.querySelectorAll(`${kind}:not(.more)`)];
  const focus = document.activeElement;
  const hasFocus =
    focus.matches('main *') && isBelowHeader(focus) && focus.getBoundingClientRect().top < innerHeight;
  const here = focus.closest(kind) ?? focus;
  const isAhead = (stop) =>
    hasFocus ? here.compareDocumentPosition(stop) & Node.DOCUMENT_POSITION_FOLLOWING : isBelowHeader(stop);
  const stop = forward
    ? (stops.find(isAhead) ?? stops[0])
    : (stops.findLast((other) => other !== here && !isAhead(other)) ?? stops.at(-1));
  if (!stop) return;
  if (stop.matches('details')) stop.open = true;
  focusOn(stop);
  document.activeElement.scrollIntoView({ block });
}

/** Shows, under a line, a copy of the list that its count links to; or takes it away again. */
function toggleTests(link) {
  const line = link.parentElement;
  const isOpen = link.getAttribute('aria-expanded') === 'true';
  link.setAttribute('aria-expanded', !isOpen);
  if (isOpen) return line.querySelector('.ran-by').remove();
  const tests = document.getElementById(link.hash.slice(1)).cloneNode(true);
  tests.removeAttribute('id');
  line.append(tests);
}

function closeTests() {
  const link = document.activeElement.closest('.line')?.querySelector('[aria-expanded=true]');
  link?.focus();
  if (link) toggleTests(link);
}

function focusFilter() {
  const filters = [...document.querySelectorAll('.filter input')];
  const filter = filters.find((input) => isBelowHeader(input.closest('details, .list'))) ?? filters[0];
  filter?.closest('details')?.setAttribute('open', '');
  filter?.focus();
}

/** A link may lead to an item that a limit or a filter hides. */
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target?.classList.contains('more')) return;
  target.classList.remove('more');
  target.scrollIntoView();
}

const KEYS = new Map([
  ['/', focusFilter],
  ['n', () => step('.stop', true)],
  ['p', () => step('.stop', false)],
  ['j', () => step('.line:not(.plain)', true, 'nearest')],
  ['k', () => step('.line:not(.plain)', false, 'nearest')],
  ['c', () => step('.hunk', true)],
  ['Escape', closeTests],
  ['t', switchTheme],
  ['u', () => document.querySelector('.home').click()],
]);

addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches('input')) {
    if (event.key === 'Escape' && event.target.value === '') event.target.blur();
  } else if (KEYS.has(event.key)) {
    event.preventDefault();
    KEYS.get(event.key)();
  }
});

addEventListener('input', ({ target }) => refresh(target.closest('.list')));

addEventListener('click', (event) => {
  const { target } = event;
  if (target.matches('a.hits')) {
    event.preventDefault();
    toggleTests(target);
  } else if (target.id === 'theme') switchTheme();
  else if (target.matches('.show-all')) showAll(target.closest('.list'));
  else if (target.matches('th > button')) sortBy(target.parentElement);
});

// A title on each cell of each grid would double the front page.
addEventListener('mouseover', ({ target }) => {
  if (!target.matches('.pairs tbody td')) return;
  const column = target.closest('table').tFoot.rows[0].cells[target.cellIndex];
  target.title = `${target.parentElement.cells[0].textContent} with ${column.textContent}`;
});

addEventListener('hashchange', revealTarget);

addEventListener('DOMContentLoaded', () => {
  for (const heading of document.querySelectorAll('.list:has(> .filter) > .panel > table > thead th')) {
    const button = document.createElement('button');
    button.append(...heading.childNodes);
    heading.append(button);
  }
  revealTarget();
});
