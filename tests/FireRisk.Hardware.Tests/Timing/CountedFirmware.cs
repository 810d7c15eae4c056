using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace FireRisk.Hardware.Tests.Timing;

/// <summary>
/// A second copy of the simulator and these tests, on firmware that has been rewritten to count each IL instruction that it
/// runs. The count is shared, so only one test class may use it.
/// </summary>
internal sealed class CountedFirmware : AssemblyLoadContext
{
    // Parts of nanoFramework's mscorlib, such as ArrayList, are interpreted too.
    private const int InstructionsInALibraryCall = 15;

    private static readonly string[] Firmware = ["FireRisk.Meter", "FireRisk.Protocol"];
    private static readonly CountedFirmware Context = new();

    /// <summary>Calls the copy of a static method. Arguments and result must be of the framework's types.</summary>
    public static object? Run(Delegate scenario, params object[] arguments)
    {
        Assembly tests = Context.LoadFromAssemblyName(typeof(CountedFirmware).Assembly.GetName());
        MethodBase copy = tests.ManifestModule.ResolveMethod(scenario.Method.MetadataToken)!;
        return copy.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string name = assemblyName.Name!;
        string path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        if (Firmware.Contains(name))
        {
            return LoadFromStream(Rewritten(path));
        }

        return name.StartsWith("FireRisk.", StringComparison.Ordinal) ? LoadFromAssemblyPath(path) : null;
    }

    private static MemoryStream Rewritten(string path)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using ModuleDefinition module = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        MethodReference add = module.ImportReference(typeof(Instructions).GetMethod(nameof(Instructions.Add)));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(each => each.HasBody))
        {
            method.Body.SimplifyMacros();
            foreach (List<Instruction> run in StraightRuns(method.Body))
            {
                CountBefore(method.Body.GetILProcessor(), run[0], run.Sum(CostOf), add);
            }
        }

        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return image;
    }

    // A run also ends at a call, so that a clock read inside the call sees only what came before it.
    private static List<List<Instruction>> StraightRuns(Mono.Cecil.Cil.MethodBody body)
    {
        HashSet<Instruction> entries =
        [
            .. body.Instructions.Select(each => each.Operand).OfType<Instruction>(),
            .. body.Instructions.Select(each => each.Operand).OfType<Instruction[]>().SelectMany(targets => targets),
            .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.TryStart, handler.HandlerStart }),
        ];
        List<List<Instruction>> runs = [];
        foreach (Instruction instruction in body.Instructions)
        {
            bool followsOn = instruction.Previous?.OpCode.FlowControl is FlowControl.Next or FlowControl.Meta;
            if (!followsOn || entries.Contains(instruction))
            {
                runs.Add([]);
            }

            runs[^1].Add(instruction);
        }

        return runs;
    }

    private static int CostOf(Instruction instruction) =>
        instruction.Operand is MethodReference called
        && called.DeclaringType.Namespace.StartsWith("System", StringComparison.Ordinal)
            ? InstructionsInALibraryCall
            : 1;

    // The first instruction becomes the count and a copy follows it, so that branches and handlers need no mending.
    private static void CountBefore(ILProcessor code, Instruction first, int count, MethodReference add)
    {
        Instruction copy = code.Create(OpCodes.Nop);
        (copy.OpCode, copy.Operand) = (first.OpCode, first.Operand);
        (first.OpCode, first.Operand) = (OpCodes.Ldc_I4, count);
        code.InsertAfter(first, copy);
        code.InsertAfter(first, code.Create(OpCodes.Call, add));
    }
}
