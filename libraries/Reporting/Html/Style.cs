using RailOps.Charts.Drawing;

namespace RailOps.Reporting.Html;

internal static class Style
{
    public static Markup Sheet => new Markup().Add($$"""
        :root { --ink: #1b2430; --muted: #5b6675; --rule: #dfe3e9; --blue: #0072b2; color-scheme: light; }
        * { box-sizing: border-box; }
        body { margin: 0; background: #f4f6f8; color: var(--ink); font: 14px/1.5 system-ui, sans-serif;
          overflow-wrap: anywhere; }
        header, main, footer { padding-inline: max(16px, calc(50% - 580px)); }
        header { padding-block: 28px 20px; background: #14283c; color: #fff; }
        header p { margin: 0; color: #c3d0de; }
        h1 { margin: 2px 0 4px; font-size: 26px; line-height: 1.25; }
        h2 { margin: 36px 0 12px; font-size: 19px; }
        h3 { margin: 0; color: var(--ink); font-size: 15px; }
        nav { display: flex; flex-wrap: wrap; gap: 4px 24px; margin-top: 16px; }
        nav a { color: #9fd3f2; text-decoration: none; }
        nav a:hover { text-decoration: underline; }
        footer { padding-block: 20px 40px; color: var(--muted); }
        figure, .card, .headline div { padding: 14px 18px; border: 1px solid var(--rule); border-radius: 8px;
          background: #fff; }
        figure, .card { margin: 0 0 14px; overflow-x: auto; }
        figure { break-inside: avoid; }
        figure > svg { display: block; width: 100%; min-width: 720px; max-width: 940px; margin-inline: auto; }
        figcaption { margin-bottom: 6px; color: var(--muted); }
        .train:hover polyline { stroke-width: 4; stroke-opacity: 1; }
        .headline { display: grid; grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); gap: 14px;
          margin: 14px 0; }
        .headline dt, .headline dd { margin: 0; color: var(--muted); font-size: 12px; }
        .headline dt { font-weight: 600; }
        .headline strong { display: block; color: var(--ink); font-size: 24px; }
        .headline .good { box-shadow: inset 0 3px #009e73; }
        .headline .bad { box-shadow: inset 0 3px #d55e00; }
        main > :first-child { margin-top: 24px; }
        .warning a { color: inherit; }
        #glance h3:not(:first-child), #glance p { margin: 12px 0 0; }
        #glance table { margin-top: 0; }
        #glance h3 span { margin-left: 6px; color: var(--muted); font-size: 12px; font-weight: 400; }
        .glance tr { border-top: 1px solid var(--rule); }
        .glance th { width: 1%; min-width: 9em; white-space: nowrap; }
        .glance th.long { min-width: 24em; white-space: normal; }
        .entry { display: inline-block; margin-right: .8em; }
        .poor { border-left: 4px solid #d55e00; }
        .ranking .flagged { color: #a84300; font-weight: 700; }
        summary { cursor: pointer; font-size: 15px; font-weight: 700; }
        summary span { margin-left: 6px; padding: 1px 9px; border-radius: 10px; background: #e6eef5; font-size: 12px; }
        table { width: 100%; min-width: 560px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
        table:not(:first-child) { margin-top: 12px; }
        th, td { padding: 5px 16px 5px 0; text-align: left; vertical-align: top; overflow-wrap: break-word; }
        thead th { color: var(--muted); font-size: 12px; font-weight: 600; }
        thead + tbody td { border-top: 1px solid var(--rule); }
        .steps th:nth-child(1), .steps th:nth-child(3) { width: 96px; }
        .steps th:nth-child(2) { width: 15%; }
        .steps th:nth-child(5) { width: 34%; }
        .steps.duties th:nth-child(5) { width: 26%; }
        .steps td:nth-child(5), .lines td:nth-child(n + 3) { color: var(--muted); }
        .ranking :is(th, td):nth-child(n + 3):nth-child(-n + 11) { text-align: right; }
        .ranking td:nth-child(n + 3):nth-child(-n + 11) { white-space: nowrap; }
        .ranking th:nth-child(2), .ranking th:last-child { width: 22%; }
        .ranking td:first-child { white-space: nowrap; }
        .lines th:nth-child(1) { width: 96px; }
        .lines th:nth-child(2) { width: 42%; }
        .steps td:nth-child(3), .figures td:nth-child(2), .costs .ours { font-weight: 700; }
        .figures th:nth-child(1) { width: 34%; }
        .figures th:nth-child(2) { width: 18%; }
        .figures td:nth-child(3), .costs td:last-child { color: var(--muted); }
        .costs th { width: 18%; font-weight: inherit; }
        .costs td:nth-child(2) { width: 110px; text-align: right; }
        .costs td:nth-child(3) { width: 44%; vertical-align: middle; }
        .costs div { height: 12px; min-width: 2px; border-radius: 2px; background: #b4bcc7; }
        .costs .ours div { background: var(--blue); }
        .card > p { margin: 6px 0; }
        .card > p.remark { color: var(--muted); }
        .card code { font-size: 12px; }
        .amounts :is(th, td):not(:first-child), .incidents :is(th, td):nth-child(n + 3):nth-child(-n + 6) {
          text-align: right; }
        .incidents td:is(:first-child, :nth-child(3)) { font-weight: 700; }
        .incidents td:nth-child(2) { white-space: nowrap; }
        .moment { padding: 5px 0; border-top: 1px solid var(--rule); }
        .moment summary { font-size: 14px; font-weight: 400; }
        .moment summary span { display: inline-block; }
        .advice th:first-child { width: 70px; }
        .advice th:nth-child(2), .advice th:nth-child(3) { width: 36%; }
        .advice td:nth-child(3) { color: var(--muted); }
        @page { size: A4; margin: 10mm 10mm 14mm; @bottom-right { content: counter(page) " of " counter(pages);
          font: 8pt sans-serif; } }
        @media print {
          body, header { background: none; color: var(--ink); }
          body { font-size: 8.5pt; line-height: 1.3; }
          header, main { padding: 0; }
          header p { color: var(--ink); font-size: 10pt; }
          nav, footer { display: none; }
          h1 { font-size: 16pt; }
          h2 { margin: 12pt 0 4pt; font-size: 13pt; }
          h3, summary { font-size: 10.5pt; }
          h2, h3, summary, thead { break-after: avoid; }
          tr, .headline, .costs, #indicators .card { break-inside: avoid; }
          figure, .card { margin-bottom: 8pt; padding: 0; border: 0; border-radius: 0; overflow: visible; }
          figure > svg, table { min-width: 0; }
          main > :first-child { margin-top: 8pt; }
          .poor { padding-left: 6pt; border-left: 3pt solid #d55e00; }
          th, td { padding: 1.5pt 6pt 1.5pt 0; }
          table:not(:first-child) { margin-top: 3pt; }
          thead th, summary span, .headline dt, .headline dd { font-size: 8pt; }
          #glance h3:not(:first-child), #glance p { margin-top: 6pt; }
          .headline { grid-template-columns: repeat(auto-fit, minmax(58pt, 1fr)); gap: 4pt; margin: 6pt 0; }
          .headline div { padding: 3pt 5pt; }
          .headline strong { font-size: 12pt; }
          .steps th:nth-child(1), .steps th:nth-child(3), .lines th:nth-child(1) { width: 7%; }
          .steps th:nth-child(2) { width: 12%; }
          .steps th:nth-child(5) { width: 45%; }
          .costs td:nth-child(3) { width: 30%; }
          .ranking { font-size: 8pt; }
          a { color: inherit; text-decoration: none; }
          summary { list-style: none; }
          details::details-content { content-visibility: visible; }
          .costs div { print-color-adjust: exact; }
        }
        """);
}
