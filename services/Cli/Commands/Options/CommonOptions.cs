using System.CommandLine;
using System.Globalization;
using System.Numerics;
using RailOps.Cli.Live;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Cli.Commands;

/// <summary>Kinds of option that several commands have.</summary>
internal static class CommonOptions
{
    public static Option<string> File(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "FILE", Required = required };

    public static Option<bool> Json() =>
        new("--json") { Description = "Print one JSON object in place of the summary." };

    public static Option<T?> Number<T>(string name, string unit, T least, T most, string description)
        where T : struct, INumber<T>
    {
        return Parsed(
            name, unit, description, $"a {(least is double ? "" : "whole ")}number from {least} to {most}", Parse);

        T? Parse(string text) =>
            T.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
                && value >= least && value <= most ? value : null;
    }

    /// <param name="parse">Gives null for a text that is not what is <paramref name="wanted"/>.</param>
    public static Option<T> Parsed<T>(
        string name, string unit, string description, string wanted, Func<string, T?> parse) => new(name)
        {
            HelpName = unit,
            Description = description,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} must be {wanted}, not '{result.Tokens[0].Value}'");
                return value;
            },
        };

    public static Option<ServiceTime?> Time(string name, string description) => Parsed<ServiceTime?>(
        name, "HH:MM", description, "a time such as 11:30", text =>
            ServiceTime.TryParse(text, out var time) ? time : null);

    public static Option<DateOnly?> DateOption(string name, string description) => Parsed<DateOnly?>(
        name, "YYYY-MM-DD", description, "a date such as 2030-06-03", text =>
            ServiceDates.TryParse(text, out var date) ? date : null);

    public static Option<TextEncoding> EncodingOf(string ofWhat) => Parsed(
        "--encoding", "NAME", $"The encoding of {ofWhat}, such as windows-1250. [default: utf-8]", TextEncoding.Wanted,
        TextEncoding.Named);

    public static Option<string> MethodName() => new Option<string>("--method")
    {
        Description = "The tuned search, the papers' two models, or one of the two baselines.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "milp", "dispatcher", "wait");

    public static Option<int?> Port() =>
        Number(
            "--port", "N", 0, 65_534,
            $"For the web page; gRPC is on the next. 0 takes any free ports. [default: {AllInOne.UsualPort}]");

    public static Option<string[]> Set() =>
        new("--set")
        {
            HelpName = "NAME=VALUE",
            Description = "A setting, such as Control:Zones=8. Repeat it for more.",
        };
}
