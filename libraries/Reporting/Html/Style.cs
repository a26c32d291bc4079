using RailOps.Charts;

namespace RailOps.Reporting.Html;

internal static class Style
{
    public static Markup Sheet => new Markup().Add($$"""
        :root { --ink: #1b2430; --muted: #5b6675; --rule: #dfe3e9; --blue: #0072b2; color-scheme: light; }
        * { box-sizing: border-box; }
        body { margin: 0; background: #f4f6f8; color: var(--ink); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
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
        figure, .card, .headline div { padding: 14px 18px; border: 1px solid var(--rule); border-radius: 8px; background: #fff; }
        figure, .card { margin: 0 0 14px; overflow-x: auto; }
        figure { break-inside: avoid; }
        figure > svg { display: block; width: 100%; min-width: 860px; }
        figcaption { margin-bottom: 6px; color: var(--muted); }
        .train:hover polyline { stroke-width: 4; stroke-opacity: 1; }
        .headline { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 14px; margin: 24px 0 14px; }
        .headline dt, .headline dd { margin: 0; color: var(--muted); font-size: 12px; }
        .headline dt { font-weight: 600; }
        .headline strong { display: block; color: var(--ink); font-size: 24px; }
        .headline .good { box-shadow: inset 0 3px #009e73; }
        .headline .bad { box-shadow: inset 0 3px #d55e00; }
        #shortcomings { margin-top: 24px; }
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
        .steps td:nth-child(5), .lines td:nth-child(n + 3) { color: var(--muted); }
        .ranking :is(th, td):nth-child(n + 3):nth-child(-n + 10) { text-align: right; }
        .ranking td:nth-child(n + 3):nth-child(-n + 10) { white-space: nowrap; }
        .ranking td:first-child { white-space: nowrap; }
        .lines th:nth-child(1) { width: 96px; }
        .lines th:nth-child(2) { width: 42%; }
        .steps td:nth-child(3), .figures td:nth-child(2), .costs .ours { font-weight: 700; }
        .figures th:nth-child(1) { width: 34%; }
        .figures th:nth-child(2) { width: 18%; }
        .figures td:nth-child(3), .costs td:last-child { color: var(--muted); }
        .costs th { width: 120px; font-weight: inherit; }
        .costs td:nth-child(2) { width: 110px; text-align: right; }
        .costs td:nth-child(3) { width: 50%; vertical-align: middle; }
        .costs div { height: 12px; min-width: 2px; border-radius: 2px; background: #b4bcc7; }
        .costs .ours div { background: var(--blue); }
        @media print {
          body, header { background: none; color: var(--ink); }
          header p { color: var(--muted); }
          nav, footer { display: none; }
          h2 { break-after: avoid; }
          figure > svg { min-width: 0; }
          details::details-content { content-visibility: visible; }
          .costs div { print-color-adjust: exact; }
        }
        """);
}
