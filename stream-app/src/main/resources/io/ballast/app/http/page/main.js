// Chooses the view from the address, and keeps it up to date.
import {get, Refusal} from './api.js';
import {fill, h} from './dom.js';
import {clock, count} from './format.js';
import {modelView} from './model.js';
import {overviewView} from './overview.js';
import {toggle} from './parts.js';
import {startTheme} from './theme.js';
import {STATES} from './verdict.js';

const REFRESH_MS = 2000;
const SPAN_KEY = 'ballast-span';
const byId = (id) => document.getElementById(id);

let span = sessionStorage.getItem(SPAN_KEY) ?? 'minutes';
let view;
let life;
let timer;
let lastHeard;

/** Counts the refreshes, so that a slow one never draws over a later one. */
let turn = 0;

function route() {
  life?.abort();
  life = new AbortController();
  const name = new URLSearchParams(location.hash.replace(/^#\/model\?/, '')).get('name');
  view = name === null ? overviewView(life.signal, refresh) : modelView(life.signal, refresh, name);
  view.element.hidden = true;
  document.title = view.title;
  byId('view').replaceChildren(view.element);
  scrollTo(0, 0);
  refresh();
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++turn;
  const [overview, data] = await Promise.allSettled([get('overview'), view.load(span)]);
  if (mine !== turn) return;
  if (!document.hidden) timer = setTimeout(refresh, REFRESH_MS);
  byId('view').classList.toggle('stale', Boolean(overview.reason ?? data.reason));
  if (overview.reason) {
    const state = overview.reason.status === 401 ? STATES.refused : STATES.disconnected;
    announce(state, state, lastHeard && ` It last answered at ${clock(lastHeard)}.`);
    return;
  }
  const {name, status, totals} = overview.value;
  const state = STATES[status];
  lastHeard = Date.now();
  fill(byId('service'), name);
  if (status !== 'ready') {
    announce(state, state, totals?.restoring > 0 && ` Records left to read: ${count(totals.restoring)}.`);
  } else {
    announce(state, data.reason && setback(data.reason, overview.value));
  }
  if (data.value) {
    view.element.hidden = false;
    view.show(overview.value, data.value);
  }
}

/** Why a view has no data although the service is well. */
function setback(error, overview) {
  const title = error instanceof Refusal ? error.message : 'A request got no answer.';
  const advice = {
    307: ['Open it there:', overview.other_instances.map((peer) => [' ', h('a', {href: `${peer}/${location.hash}`}, peer)])],
    404: ['It may have expired, or have no label yet. ', h('a', {href: '#/'}, 'See all models.')],
  };
  return {tone: 'warn', title, advice: advice[error.status] ?? 'This page keeps trying.'};
}

function announce(state, notice, more) {
  byId('status').className = `badge ${state.tone}`;
  fill(byId('status'), state.text);
  byId('notice').hidden = !notice;
  if (notice) {
    byId('notice').className = `notice ${notice.tone}`;
    fill(byId('notice'), h('strong', notice.title), notice.advice, more);
  }
}

const spans = toggle({minutes: 'Minutes', hours: 'Hours', days: 'Days'}, span, (chosen) => {
  span = chosen;
  sessionStorage.setItem(SPAN_KEY, span);
  spans.press(span);
  refresh();
});
byId('spans').append(spans.element);
startTheme(byId('theme'));
addEventListener('hashchange', route);
document.addEventListener('visibilitychange', () => document.hidden || refresh());
route();
