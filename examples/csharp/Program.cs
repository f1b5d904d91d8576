using StableGp;
using StableGp.IO;

Outcome<StableModel> fitted = Recordings.Read("stablegp-demo/strokes.csv").Then(data => data.Fit(FitOptions.Default));
if (!fitted.IsSuccess)
{
    Console.Error.WriteLine(fitted.Problem);
    return 2;
}

// A 1 kHz control loop. The follower plans each step from the measured state.
StableModel model = fitted.Value;
RunOptions options = RunOptions.Default.WithMaxSpeed(80);
Stretch stretch = Follower.Start(model, State.Of(70, 90), options);
for (double time = 0; !stretch.IsLast || time < stretch.EndTime; time += 0.001)
{
    if (time >= stretch.EndTime)
    {
        State measured = stretch.Transition.Next; // Read the robot's state here.
        stretch = Follower.Advance(model, stretch, measured, options);
    }

    Setpoint setpoint = stretch.At(time); // Send its Position and Velocity to the robot here.
}

Console.WriteLine($"At the goal after {stretch.EndTime:F2} s");
return model.Verify(VerifyOptions.Default).Passed ? 0 : 1;
