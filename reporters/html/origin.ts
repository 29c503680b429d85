/** Where a failure is: the innermost place among its lines, then the way there from the test. */
import type { Frame, Origin } from '../../runner/model/origin';
import { excerptOf, foldedText, withinText } from '../incidents';
import type { Links } from './links';
import { h, preformatted, type Content } from './markup';

export function originBlock(links: Links, origin: Origin): Content {
  const [first, ...outer] = origin.frames as [Frame, ...Frame[]];
  const at = (frame: Frame): Content =>
    h`<span class="name">${links.source(frame.path, frame.line)}</span>${withinText(frame)}`;
  const excerpt = excerptOf(origin).map(
    ({ number, text, isMarked }) =>
      h`<span class="quoted${isMarked && ' culprit'}"><span>${isMarked && '▶ '}${number}</span><span>${text}</span></span>`,
  );
  const way = outer.map((frame) => [
    foldedText(frame).map((text) => h`<li class="dim">${text}</li>`),
    h`<li><span class="label">From</span> ${at(frame)} <code class="dim">${frame.text}</code></li>`,
  ]);
  return [
    origin.raisedBy && h`<p><span class="label">Raised by</span> <code>${origin.raisedBy}</code></p>`,
    h`<p><span class="label">At</span> ${at(first)}</p>${preformatted(excerpt)}`,
    way.length > 0 && h`<ul class="way">${way}</ul>`,
  ];
}
