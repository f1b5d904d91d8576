using System.Text.Json;

namespace StableGp.IO;

/// <summary>The "system" section of a model file: the learned field, its uncertainty and its errors.</summary>
internal static class SystemFormat
{
    public static void Write(Utf8JsonWriter json, LearnedSystem? system)
    {
        if (system is null)
        {
            return;
        }

        FieldPosterior posterior = system.Posterior;
        json.Section("system", () =>
        {
            json.WriteNumber("order", posterior.Order);
            json.WriteNumber("sampleInterval", system.Interval);
            json.WriteNumber("heldOutError", system.HeldOut.Error);
            json.WriteNumber("linearError", system.HeldOut.LinearError);
            json.WriteNumber("correctedShare", system.CorrectedShare);
            json.Vector("sensorNoise", posterior.Noises.Sensor.Span);
            json.Vector("drift", posterior.Noises.Disturbance.Span);
            json.Vector("neglected", posterior.Noises.Neglected.Span);
            json.Vector("amplitudes", posterior.Amplitudes.Span);
            json.WriteNumber("widening", posterior.Widening);
            json.Section("field", () => WriteField(json, posterior.Field));
            json.Section("linearField", () => WriteField(json, system.Linear));
            json.Rows("covarianceRoot", posterior.Root);
            json.List("measurements", system.Measurements, run => json.Section(() =>
            {
                json.Vector("times", run.Times.Span);
                json.Rows("values", run.Values);
            }));
        });
    }

    /// <summary>Null if the file has no such section.</summary>
    public static LearnedSystem? Read(JsonField root, Space space)
    {
        if (root.Optional("system") is not { } section)
        {
            return null;
        }

        (int size, double order) = (space.Dimension, section["order"].Number());
        if (space.HasProgress || size > Identifier.MostCoordinates || order is not (1 or 2) || size % order != 0)
        {
            throw section.Refuse($"expected no task, at most {Identifier.MostCoordinates} coordinates, "
                + "and an order of 1 or 2 that divides them");
        }

        int width = size / (int)order;
        VectorField field = ReadField(section["field"], size, known: size - width);
        NoiseLevels noise = new(
            section["sensorNoise"].PositiveVector(width), section["drift"].Vector(size),
            section["neglected"].Vector(size));
        ValueList<State> triangle = new(
            section["covarianceRoot"].Items(field.WeightCount).Select((row, i) => row.Vector(field.WeightCount - i)));
        State amplitudes = section["amplitudes"].Vector(field.Terms.Sum(term => term.Processes.Count));
        ValueList<Readings> measurements = new(section["measurements"].Items().Select(run => ReadRun(run, width)));
        return new(
            new(field, noise, triangle, amplitudes) { Widening = section["widening"].AtLeast(1) },
            ReadField(section["linearField"], size, known: size - width),
            new(section["heldOutError"].AtLeast(0), section["linearError"].AtLeast(0)),
            measurements.Count > 0 ? measurements : throw section["measurements"].Refuse("the list is empty"))
        {
            Interval = section["sampleInterval"].Positive(),
            CorrectedShare = section["correctedShare"].AtLeast(0),
        };
    }

    /// <summary>A sum of squared exponentials with centres of its own.</summary>
    public static void WriteSum(Utf8JsonWriter json, KernelSum sum)
    {
        KernelFormat.Write(json, sum.Covariance);
        json.Vector("weights", sum.Weights.Points.Span);
        json.Rows("centres", sum.Centres.Points);
    }

    public static KernelSum ReadSum(JsonField field, int dimension)
    {
        Kernel kernel = field["kernel"].OneOf(choice => choice.Name, Kernel.SquaredExponential);
        StateList centres = field["centres"].Rows(dimension);
        return KernelSum.Of(
            new(kernel, field["lengthScales"].PositiveVector(dimension)), new(centres),
            [[.. field["weights"].Vector(centres.Count)]]);
    }

    private static void WriteField(Utf8JsonWriter json, VectorField field)
    {
        json.WriteNumber("longestSubstep", field.LongestSubstep);
        json.List("rates", field.Terms, term => json.Section(() =>
        {
            json.WriteNumber("constant", term.Constant);
            json.Vector("slopes", term.Slopes.Span);
            json.List("processes", term.Processes, sum => json.Section(() => WriteSum(json, sum)));
        }));
    }

    private static VectorField ReadField(JsonField field, int size, int known)
    {
        FieldTerm Term(JsonField rate, int axis) => new(
            rate["constant"].Number(),
            rate["slopes"].Vector(size),
            new(rate["processes"].Items(axis < known ? 0 : null).Select(sum => ReadSum(sum, size))));
        return new(new(field["rates"].Items(size).Select(Term)), known, field["longestSubstep"].Positive());
    }

    private static Readings ReadRun(JsonField field, int width)
    {
        ValueList<double> times = new(field["times"].Items().Select(time => time.Number()));
        if (times.Count < 2 || times.Zip(times.Skip(1)).Any(pair => pair.Second < pair.First))
        {
            throw field["times"].Refuse("expected at least 2 times that never fall");
        }

        return new(times, StateList.From(field["values"].Items(times.Count)
            .Select(row => State.From(row.Items(width).Select(cell => cell.NumberOrMissing())))));
    }
}
