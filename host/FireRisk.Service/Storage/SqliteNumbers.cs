using System.Data.Common;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace FireRisk.Service.Storage;

/// <summary>
/// Whole numbers straight into and out of an open SQLite statement. Every reading's columns pass here, and the wrappers' checks
/// of the handle at each call cost several times as much as SQLite's own work.
/// </summary>
internal static class SqliteNumbers
{
    private const string Library = "e_sqlite3";
    private const int NullType = 5;

    /// <summary>A column of the current row, from any database.</summary>
    public static long? WholeNumber(this DbDataReader row, int column)
    {
        if (row is not SqliteDataReader { Handle: { IsClosed: false } handle })
        {
            return row.IsDBNull(column) ? null : row.GetInt64(column);
        }

        IntPtr statement = handle.DangerousGetHandle();
        long value = ColumnValue(statement, column);
        return value == 0 && ColumnType(statement, column) == NullType ? null : value;
    }

    /// <param name="parameter">From 1.</param>
    [DllImport(Library, EntryPoint = "sqlite3_bind_int64")]
    public static extern int Bind(IntPtr statement, int parameter, long value);

    [DllImport(Library, EntryPoint = "sqlite3_column_int64")]
    private static extern long ColumnValue(IntPtr statement, int column);

    [DllImport(Library, EntryPoint = "sqlite3_column_type")]
    private static extern int ColumnType(IntPtr statement, int column);
}
