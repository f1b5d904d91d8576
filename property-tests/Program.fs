module StableGp.PropertyTests.Program

[<EntryPoint>]
let main arguments = StableGp.Runner.run arguments
