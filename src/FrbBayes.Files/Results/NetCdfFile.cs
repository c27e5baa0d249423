using System.Runtime.CompilerServices;
using System.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace FrbBayes.Files.Results;

/// <summary>A dimension and its labels, which are whole numbers or text.</summary>
internal sealed record Axis(string Name, Array Labels);

/// <summary>
/// Groups of variables as netCDF-4. For both of xarray's engines to open it, attributes are strings of 16 bytes, and
/// REFERENCE_LIST is left out.
/// </summary>
internal sealed class NetCdfFile
{
    private readonly H5File file = [];
    private readonly List<(string Variable, int Axis)> textAxes = [];

    public void Add(string name, Axis[] axes, IEnumerable<(string Name, Array Values)> variables)
    {
        var group = new H5Group
        {
            Attributes = { ["inference_library"] = "FrbBayes", ["inference_library_version"] = AnalysisResult.ProductVersion },
        };
        foreach ((string axis, Array labels) in axes)
        {
            group[axis] = new H5Dataset(labels is string[] texts ? Array.ConvertAll(texts, Encoding.UTF8.GetBytes) : labels)
            {
                Attributes = { ["CLASS"] = "DIMENSION_SCALE", ["NAME"] = axis },
            };
        }

        foreach ((string key, Array values) in variables)
        {
            var variable = new H5Dataset(values, fileDims: [.. axes.Select(axis => (ulong)axis.Labels.Length)]);
            variable.Attributes["DIMENSION_LIST"] = Array.ConvertAll(axes, axis =>
                new[] { new H5ObjectReference((H5Dataset)group[axis.Name]) }
            );
            if (values is sbyte[])
                variable.Attributes["dtype"] = "bool";
            group[key] = variable;
            textAxes.AddRange(axes.Index().Where(a => a.Item.Labels is string[]).Select(a => ($"{name}/{key}", a.Index)));
        }

        file[name] = group;
    }

    /// <summary>The stream is read as well as written.</summary>
    public void Write(Stream stream)
    {
        file.Write(stream, new H5WriteOptions(DefaultStringLength: 16));
        stream.Position = 0;
        using NativeFile written = H5File.Open(stream, leaveOpen: true);
        foreach ((string variable, int axis) in textAxes)
        {
            // A reference to an axis is the address of its header.
            var references = written.Dataset(variable).Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>();
            Hdf5Text.MarkAsText(stream, Unsafe.BitCast<NativeObjectReference1, long>(references[axis][0]));
        }
    }
}
