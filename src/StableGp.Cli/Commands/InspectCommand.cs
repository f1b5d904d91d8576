using System.CommandLine;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        RecordingFlags input = new();
        input.Inputs.Description = "A model file; a URDF; or recordings, their folders, or - for standard input";
        Option<bool> json = Flags.Json();
        ReadingCommand command =
            new("inspect", "Print how a recording is read and why, a model's parts, or an arm") { json };
        ArmFlags arm = new();
        input.AddTo(command);
        Array.ForEach(arm.All, command.Add);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(input.Inputs);
            Output.Check(null, paths);
            if (ArmInspection.TryRun(parsed, paths, arm, json))
            {
                return;
            }

            if (!InputKind.IsModel(paths[0]))
            {
                RecordingInspection.Run(parsed, input, json);
                return;
            }

            string? flag = InputKind.Given(parsed).FirstOrDefault(given => given.Option != json)?.Option.Name;
            if ((paths.ElementAtOrDefault(1) ?? flag) is { } stray)
            {
                throw new UsageException($"{stray} does not apply to {paths[0]}, which is a model");
            }

            StableModel model = ModelInput.Load(paths[0]);
            MakeUp makeUp = model.Inspect();
            if (parsed.GetValue(json))
            {
                Output.Json(writer => WriteJson(writer, model, makeUp));
            }
            else
            {
                Output.Text(null, Tables(model, makeUp));
            }
        });
        return command;
    }

    /// <summary>The names of the model's coordinates, of which the last may be progress.</summary>
    private static string[] Coordinates(StableModel model, MakeUp makeUp) =>
        [.. model.Data.Columns.Append("progress").Take(makeUp.Dynamics.Count)];

    private static string Tables(StableModel model, MakeUp makeUp)
    {
        static string[] Row(string name, Hyperparameters process) =>
        [
            name, process.Kernel.Name,
            string.Join(", ", (process.LengthScales.Distinct().Count() == 1
                ? process.LengthScales.Take(1)
                : process.LengthScales).Select(length => $"{length:g4}")),
            $"{Math.Sqrt(process.SignalVariance):g4}", $"{process.Nugget:g2}",
            process.LogLikelihood is double score ? $"{score:F1}" : "-",
        ];

        TrainingSet data = model.Data;
        string terms = makeUp.StageCost is { } cost
            ? $", stage cost {cost}, distance slope {makeUp.DistanceSlope:g4}"
            : "";
        string[] names = [.. Coordinates(model, makeUp).Select(Wording.OneLine)];
        string[] scaled =
            [.. names.Zip(makeUp.AxisScales, (name, scale) => scale == 1 ? name : $"{name} / {scale:g4}")];
        string[][] parts =
        [
            ["data", $"{Wording.Count(data.PairCount, "pair")}, time step {data.TimeStep:g4}, "
                + $"diagonal {data.Diagonal:g4}"],
            ["coordinates", string.Join(", ", scaled)],
            ["carried", string.Join(", ", data.CarriedColumns.Select(Wording.OneLine).DefaultIfEmpty("nothing"))],
            ["first start", TextTable.Brief(data.Demonstrations[0][0])],
            ["goal", TextTable.Brief(data.Goal)],
            ["prior mean", makeUp.PriorMean.Name],
            ["Lyapunov function", model.Lyapunov + terms],
            ["margin", $"{model.Margin}"],
            ["promise", model.IsExact ? "stable and exact" : "stable"],
            .. model.Report() is { IsSuccess: true } report ? SystemRows(report.Value) : [],
        ];
        string[][] processes =
        [
            ["process", "kernel", "length scales", "σ_f", "nugget", "log likelihood"],
            .. names.Zip(makeUp.Dynamics, (name, process) => Row($"next {name}", process)),
            .. makeUp.CostToGo is { } costToGo ? [Row("V", costToGo)] : Array.Empty<string[]>(),
        ];
        return $"{TextTable.Format(parts, "l")}\n{TextTable.Format(processes, "lllr")}{KeyPoseListing.Table(data)}";
    }

    private static string[][] SystemRows(SystemReport report) =>
    [
        ["sensor noise", TextTable.Brief(report.SensorNoise)],
        ["prediction", report.ToString()],
        ["corrected steps", $"{100 * report.CorrectedShare:0.#}%{(report.IsOverruled ? ": overruled" : "")}"],
    ];

    private static void WriteSystem(Utf8JsonWriter json, SystemReport report) => json.Section("system", () =>
    {
        json.WriteNumber("order", report.Order);
        json.Vector("sensorNoise", [.. report.SensorNoise]);
        json.WriteNumber("heldOutError", report.HeldOutError);
        json.WriteNumber("linearError", report.LinearError);
        json.WriteNumber("correctedShare", report.CorrectedShare);
    });

    private static void WriteJson(Utf8JsonWriter json, StableModel model, MakeUp makeUp)
    {
        TrainingSet data = model.Data;
        ValueList<Hyperparameters> dynamics = makeUp.Dynamics;
        json.List("coordinates", Coordinates(model, makeUp), json.WriteStringValue);
        json.Vector("axisScales", [.. makeUp.AxisScales]);
        json.WriteNumber("pairs", data.PairCount);
        json.Vector("goal", [.. data.Goal]);
        json.List("carried", data.CarriedColumns, json.WriteStringValue);
        KeyPoseListing.Write(json, data);
        json.WriteNumber("timeStep", data.TimeStep);
        json.WriteNumber("diagonal", data.Diagonal);
        json.WriteBoolean("exact", model.IsExact);
        if (model.Report() is { IsSuccess: true } report)
        {
            WriteSystem(json, report.Value);
        }

        json.Section("margin", () =>
        {
            json.WriteString("kind", model.Margin.Name);
            json.WriteNumber("rate", model.Margin.Rate);
        });
        json.Section("dynamics", () =>
        {
            json.WriteString("priorMean", makeUp.PriorMean.Name);
            json.WriteString("kernel", dynamics[0].Kernel.Name);
            json.Rows("lengthScales", StateList.From(dynamics.Select(process => process.LengthScales)));
            json.Vector("signalVariances", [.. dynamics.Select(process => process.SignalVariance)]);
            json.Vector("nuggets", [.. dynamics.Select(process => process.Nugget)]);
            json.Measure(
                "logLikelihood",
                dynamics.Where(process => process.SignalVariance > 0).Select(process => process.LogLikelihood)
                    .DefaultIfEmpty().Aggregate((sum, score) => sum + score));
        });
        json.Section("lyapunov", () =>
        {
            json.WriteString("kind", model.Lyapunov.Name);
            if (makeUp is { CostToGo: { } process, StageCost: { } cost })
            {
                json.WriteString("stageCost", cost.Name);
                json.WriteNumber("distanceSlope", makeUp.DistanceSlope);
                json.WriteString("kernel", process.Kernel.Name);
                json.Vector("lengthScales", [.. process.LengthScales]);
                json.WriteNumber("signalVariance", process.SignalVariance);
                json.WriteNumber("nugget", process.Nugget);
                json.Measure("logLikelihood", process.LogLikelihood);
            }
        });
    }
}
