[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("StableGp.PropertyTests")]
[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("StableGp.Tests")]
