module StableGp.Tests.Program

[<EntryPoint>]
let main arguments = StableGp.Runner.run arguments
