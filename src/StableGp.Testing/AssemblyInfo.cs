[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("StableGp.PropertyTests")]
