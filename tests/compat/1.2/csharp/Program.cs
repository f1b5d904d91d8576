using StableGp;
using StableGp.IO;

MotionLimits limits = MotionLimits.None.WithSpeed(150).WithAcceleration(2000).WithJerk(100_000);
Outcome<Controller> made = Recordings.Read("stablegp-demo/loops.csv")
    .Then(recording => recording.Fit(FitOptions.Task))
    .Then(model => Controller.Create(model, rate: 1000, limits));
if (!made.IsSuccess)
{
    Console.Error.WriteLine(made.Problem);
    return 2;
}

// A 1 kHz control loop. All that the run remembers is in its state.
Controller controller = made.Value;
State measured = State.Of(-120, 3);
ControllerState run = controller.Start(measured).Value;
while (run.Status is not (ControlStatus.Done or ControlStatus.Blocked))
{
    run = controller.Tick(run, measured);
    measured = run.Setpoint.Position; // Send the setpoint to the robot here, and read its state.
}

Console.WriteLine($"{run.Status} after {run.Setpoint.Time:F2} s. {run.Reason}");
return run.Status == ControlStatus.Done ? 0 : 1;
