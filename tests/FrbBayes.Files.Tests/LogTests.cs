namespace FrbBayes.Files.Tests;

/// <summary>A repeating source's tables, as observers keep them.</summary>
public sealed class LogTests : IDisposable
{
    // From 23:00 on 31 May 2020 for an hour and a half, with a burst at midnight.
    private const string One = "session,start,duration_s\nA,2020-05-31T23:00,5400";
    private const string Midnight = "mjd\n59001.00000000";
    private const string Dishes = "session,telescope,start_mjd,duration_hr\nN,North,59001,2\nS,South,59001,1\nT,South,59002,1";
    private const string Ecsv = "# %ECSV 1.0\n# ---\n# datatype:\n";
    private const string Timed = "<VOTABLE><TIMESYS ID='t' timeorigin='2459001.0' timescale='TDB' refposition='BARYCENTER'/>";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("session,date,start_time,duration\nA,2020/05/31,23:00:00,01:30:00", Midnight)]
    [InlineData("session,UT Date,Time,Exposure (min)\nA,31 May 2020,23:00 UT,90", "Date,Time\n2020-06-01,00:00:00")]
    [InlineData("session,date,Start (UT),End (UT)\nA,20200531,23:00,00:30", "date,UT\n2020-06-01 00:00:00,0:00:00")]
    [InlineData("session,start_date,start_ut,end_date,end_ut\nA,2020-05-31,23:00,2020-06-01,00:30", "jd\n2459001.5")]
    [InlineData("session,date,Duration (hh:mm)\nA,2020-05-31 23:00 UT,1:30", "TOA (JD-2450000)\n9001.5")]
    [InlineData("session,Start (JD),time\nA,2459001.458333333,1:30:00", "unix\n1590969600")]
    [InlineData("session,date,start,duration_s\nA,31/05/2020,23:00,5400", "jd\n2459001.5")]
    [InlineData("session,date,duration_s\nA,5/31/2020 11:00 PM,5400", "jd\n2459001.5")]
    [InlineData("session,date,duration\nA,31\u00A0May  2020 11:00\u202FPM\u00A0UT,1h\u00A030m", "jd\n2459001.5")]
    [InlineData(One, "mjd,mjd_tdb,date\n59001.0,59001.004,tuesday")]
    [InlineData(One, Ecsv + "# - {name: mjd, unit: s}\nmjd\n5097686400")]
    [InlineData(One, Timed + "<TABLE><FIELD name='time' unit='h' ref='t'/><TR><TD>12</TD></TR></TABLE></VOTABLE>")]
    public void Every_way_to_write_the_times_gives_the_same_session(string sessions, string bursts)
    {
        Session session = Assert.Single(Read(sessions, bursts).Sessions);
        Assert.Equal(59_000 + 23 / 24.0, session.StartMjd, 1e-8);
        Assert.Equal(5400, session.DurationSeconds, 1e-4);
        Assert.Equal(59_001, Assert.Single(session.Bursts).Mjd, 1e-9);
    }

    [Fact]
    public void The_companions_of_a_column_that_is_left_out_are_not_taken_for_misspellings()
    {
        scratch.Write("sessions.csv", One);
        scratch.Write("bursts.csv", "mjd,flux,flux_err,flux_notes\n59001.000001,2,1,none");
        Observations source = DataFiles.ReadWith(scratch.Root, new ReadOptions { Map = [("flux", "ignore")] });
        Assert.Equal(["mapped-columns"], source.Provenance.Notes.Select(note => note.Code));
    }

    [Fact]
    public void Errors_without_a_unit_are_left_out_with_a_warning_whose_advice_brings_them_in()
    {
        scratch.Write("sessions.csv", "session,start_mjd,duration_s,sensitivity_jyms\nA,59000,86400,1");
        scratch.Write("bursts.csv", "mjd,fluence_jyms,fluence_err\n59000.100001,2,0.5");
        var without = (RepeatingSource)DataFiles.ReadWith(scratch.Root, new ReadOptions());
        Assert.Equal(0, without.Sessions[0].Bursts[0].RelativeFluxError);
        Warning warning = Assert.Single(without.Provenance.Notes);
        Assert.Equal("unused-column", warning.Code);
        Assert.Contains("--map fluence_err=fluence_err_jyms", warning.Message);

        var mapped = new ReadOptions { Map = [("fluence_err", "fluence_err_jyms")] };
        Assert.Equal(0.25, ((RepeatingSource)DataFiles.ReadWith(scratch.Root, mapped)).Sessions[0].Bursts[0].RelativeFluxError);
    }

    [Theory]
    [InlineData("01/06/2020", "25/06/2020")]
    [InlineData("06-01-2020", "06-25-2020")]
    public void One_date_that_shows_the_order_of_day_and_month_settles_its_column(string first, string second)
    {
        RepeatingSource source = Read($"session,date,start,duration_s\nA,{first},00:00,60\nB,{second},00:00,60", Midnight);
        Assert.Equal([59_001.0, 59_025.0], source.Sessions.Select(session => session.StartMjd));
    }

    [Theory]
    [InlineData("session,Start (s),End (s)\nA,52000,53000", "time_s\n52500", "'Start (s)'|'End (s)'|'time_s'|from when")]
    [InlineData(One, Ecsv + "# - {name: mjd, unit: s}\nmjd\n59001", "not MJDs in that unit")]
    [InlineData(One, Ecsv + "# - {name: time, unit: seconds since noon}\ntime\n59001", "from when")]
    [InlineData(One, "mjd,repeater_name\n59001,R1\n59100,-9999\n59200,-9999", "--where repeater_name=R1")]
    [InlineData(One, Ecsv + "# - {name: mjd, unit: '[d]'}\nmjd\n4.77", "logarithm")]
    [InlineData("session,date,start,duration_s\nA,05/06/2020,23:00,60", Midnight, "'date'|either way round")]
    [InlineData("session,date,start,duration_s\nA,25/06/2020,23:00,60\nB,06/26/2020,23:00,60", Midnight, "either way round")]
    [InlineData("session,date,duration_s\nA,2020-05-31 00:00:00,60", Midnight, "no column start_mjd")]
    [InlineData("session,start,duration_s\nA,23:00,60", Midnight, "no date")]
    [InlineData("session,date,Start (LST),duration_s\nA,2020-05-31,23:00,60", Midnight, "sidereal")]
    [InlineData("session,date,start,end\nA,2020-05-31,23:00,23:00", Midnight, "end after it starts")]
    [InlineData("session,start_mjd,duration\nA,59001,1:30", Midnight, "hours or with minutes")]
    [InlineData("session,start_mjd,duration\nA,59001,1:30:00\nB,59002,5", Midnight, "not a time in hh:mm:ss")]
    [InlineData(Dishes, "telescope,mjd\nNorth,59002.01", "column 'telescope'|'North'|'T' has 'South'")]
    [InlineData(Dishes, "telescope,mjd,session\nNorth,59001.01,S", "column 'telescope'|'S' has 'South'")]
    [InlineData(Dishes, "telescope,mjd\nNorth,59001.01\nEast,59005", "no session has telescope = 'East'")]
    [InlineData(Dishes, "mjd\n59001.01", "both 'N' and 'S'")]
    [InlineData(One, "mjd,source\n59001,FRB 1\n59100,FRB 2", "no session holds 1 burst|several sources")]
    public void Is_refused_with_its_cause(string sessions, string bursts, string words)
    {
        string message = Assert.Throws<InputException>(() => Read(sessions, bursts)).Message;
        Assert.All(words.Split('|'), word => Assert.Contains(word, message));
    }

    [Theory]
    [InlineData(One, Midnight, "")]
    [InlineData("Session,Start (UTC),Duration (h)\nA,2020-05-31T23:00Z,1.5", "mjd_topo\n59001.00000000", "")]
    [InlineData(One, "mjd,source\n59001.000001,FRB 121102\n59001.01,FRB20121102A", "")]
    [InlineData(One, "mjd,repeater_name\n59001.000001,FRB 1\n59001.01,FRB 2", "several-sources")]
    [InlineData(One, "mjd,fluence_jyms\n59001.000001,3", "unused-fluences")]
    [InlineData("session,start_utc,duration_s\nA,59001,5400", "TOA (TDB)\n59001.000001", "time-scales")]
    [InlineData("session,start,duration_s\nA,2020-05-31 23:00 UT,5400", "mjd_bary\n59001.000001", "time-scales")]
    [InlineData(One, "mjd\n59001.01", "coarse-times")]
    [InlineData(One, "mjd\n59001.00390625\n59001.0078125\n59001.01171875", "coarse-times")]
    [InlineData(One, "utc\n2020-06-01 00:00:01\n2020-06-01 00:00:02", "coarse-times")]
    [InlineData(Dishes, "telescope,mjd\nS. Dish,59002.010001", "unmatched-telescopes")]
    public void Has_just_these_notes(string sessions, string bursts, string codes) =>
        Assert.Equal(codes, Codes(Read(sessions, bursts)));

    [Theory]
    [InlineData("telescope")]
    [InlineData("Instrument")]
    public void The_telescope_settles_which_session_saw_a_burst(string header)
    {
        string bursts = $"{header},mjd\nnorth,59001.010001\nSouth,59001.010001\nSouth,59001.02\n,59002.01";
        Assert.Equal("N1 S2 T1", Counts(Read(Dishes, bursts)));
        Assert.Equal("S2 T1", Counts(Read(Dishes, bursts, new() { Where = [(header, "South")] })));
    }

    [Fact]
    public void Rows_that_are_left_out_are_not_checked()
    {
        const string Bursts = "telescope,mjd\nNorth,59001.010001\nSouth,59009\nEast,never";
        RepeatingSource north = Read(Dishes + "\nN,South,soon,-1", Bursts, new() { Where = [("telescope", "North")] });
        Assert.Equal("N1", Counts(north));
        Assert.Empty(Codes(north));
        Assert.Equal("N0 S0", Counts(Read(Dishes, "mjd\n59001.9999", new() { Exclude = ["T"] })));
    }

    [Fact]
    public void A_burst_that_a_session_left_out_may_have_seen_is_named()
    {
        RepeatingSource source = Read(Dishes, "mjd\n59001.010001", new() { Exclude = ["S"] });
        Assert.Equal("N1 T0", Counts(source));
        Assert.Equal("overlapping-sessions", Codes(source));
    }

    [Fact]
    public void Slack_stretches_only_the_nearest_session_and_only_as_far_as_it_must()
    {
        const string Sessions = "session,start,duration_s\nA,2020-05-31T12:00,600\nB,2020-05-31T12:15,600";
        const string Bursts = "utc\n2020-05-31T11:59:30\n2020-05-31T12:10:20\n2020-05-31T12:11:00";
        RepeatingSource source = Read(Sessions, Bursts, new() { SlackSeconds = 60 });
        Assert.Equal("A3 B0", Counts(source));
        Assert.Equal([690, 600], source.Sessions.Select(session => Math.Round(session.DurationSeconds, 3)));
        Assert.Equal(59_000.5 - 30 / 86_400.0, source.Sessions[0].StartMjd, 1e-10);
        Assert.Equal("stretched-sessions", Codes(source));
        Assert.Throws<InputException>(() => Read(Sessions, Bursts, new() { SlackSeconds = 59 }));
    }

    [Fact]
    public void Slack_does_not_choose_between_two_dishes()
    {
        var slack = new ReadOptions { SlackSeconds = 60 };
        Assert.Contains("both", Assert.Throws<InputException>(() => Read(Dishes, "mjd\n59000.9999", slack)).Message);
    }

    private static string Codes(RepeatingSource source) => string.Join(' ', source.Provenance.Notes.Select(note => note.Code));

    private static string Counts(RepeatingSource source) =>
        string.Join(' ', source.Sessions.Select(session => $"{session.Name}{session.Bursts.Count}"));

    private RepeatingSource Read(string sessions, string bursts, ReadOptions? options = null)
    {
        scratch.Write("sessions.csv", sessions);
        scratch.Write("bursts.dat", bursts);
        return (RepeatingSource)DataFiles.ReadWith(scratch.Root, options ?? new ReadOptions());
    }
}
