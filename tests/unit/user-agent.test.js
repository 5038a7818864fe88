import { expect, test } from 'vitest';
import { chromeUserAgent, saysChrome } from '../../lib/in-page/as-chrome.ts';

const chrome = (system, version) =>
  `Mozilla/5.0 (${system}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${version}.0.0.0 Safari/537.36`;
const firefox = (system) => `Mozilla/5.0 (${system}; rv:140.0) Gecko/20100101 Firefox/140.0`;
const [WINDOWS, MAC, LINUX] = ['Windows NT 10.0; Win64; x64', 'Macintosh; Intel Mac OS X 10_15_7', 'X11; Linux x86_64'];

test.for([
  [firefox(WINDOWS), chrome(WINDOWS, 156)],
  [firefox('Macintosh; Intel Mac OS X 10.15'), chrome(MAC, 156)],
  [firefox('X11; Ubuntu; Linux aarch64'), chrome(LINUX, 156)],
  [`${chrome(WINDOWS, 150)} Edg/150.0.0.0`, chrome(WINDOWS, 150)],
  [`${chrome(MAC, 149)} OPR/133.0.0.0`, chrome(MAC, 149)],
])('%s becomes Chrome on the same system', ([own, told]) => {
  expect(chromeUserAgent(own, 0)).toBe(told);
  expect([saysChrome(own), saysChrome(told)]).toEqual([false, true]);
});

test.for([
  ['2026-11-16', 156],
  ['2026-11-17', 157],
  ['2027-11-02', 182],
])('on %s the version is %i: one for every two weeks, and one behind', ([date, version]) =>
  expect(chromeUserAgent(firefox(LINUX), Date.parse(date))).toBe(chrome(LINUX, version)),
);
