namespace RailOps.Tests.Formats.Crews;

public sealed class TodsTests
{
    private const string Events = "run_events.txt";
    private const string Periods =
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";

    private const string Fast = "Operator,Operator,fast,A,09:00:00,2,D,09:21:00,2";

    private readonly TinyCrews _crews = new(Events);

    [Fact]
    public void Runs_become_duties_with_reliefs_rides_and_taxis()
    {
        Assert.Equal(TinyCrews.Usual, _crews.Duties);
        Assert.Empty(_crews.Warnings);
        Assert.True(Checker.Check(TinyCrews.Railway, new(default) { Crews = _crews.Roster }, new()).Valid);
    }

    [Theory]
    [InlineData("out,A,07:58", "owt,A,07:58", "3: trip_id: there is no train 'owt'; did you mean 'out'?")]
    [InlineData("out,A,07:58", "out,Ahs,07:58", "3: start_location: there is no station 'Ahs'")]
    [InlineData("out,A,07:58", "back,A,07:58", "3: train 2A02 does not run from Ash to Dock; it runs from Dock to Ash")]
    [InlineData("A,07:58:00", "A,08:20:00", "3: its times do not fit the timetable, in which train 2A01 leaves Ash")]
    [InlineData("D,08:30:00", "D,09:30:00", "3: its times do not fit the timetable")]
    [InlineData("back,D,08:40", "back,C,08:50", "4: duty 1 is at Dock by then, not at Cedar")]
    [InlineData("Taxi,,B2", "Taxi,,C", "5: duty 1 is at Bjørk by then, not at Cedar")]
    [InlineData("all,1,30", "all,1,20", "4: line 3 has this run and event_sequence too")]
    [InlineData("B,08:55:00", "B,08:05:00", "7: this row ends before it starts")]
    [InlineData("07:45:00", "soon", "2: start_time must be a time")]
    [InlineData("07:45:00", "", "2: start_time is empty")]
    [InlineData("trip_id", "tripid", "1: there is no column 'tripid'; did you mean 'trip_id'?")]
    public void What_does_not_fit_is_refused_with_its_row(string part, string replacement, string expected) =>
        Assert.StartsWith($"{Events}:{expected}", _crews.With(Events, part, replacement).Refusal);

    [Fact]
    public void Nobody_is_on_two_trains_at_once() => Assert.Equal(
        $"{Events}:10: this leaves at 09:00, but duty 4 is on another journey until 09:10",
        _crews.Add(Events, $"all,4,2,{Fast}", "all,4,1,Operator,Operator,back,D,08:40:00,2,A,09:10:00,2").Refusal);

    [Fact]
    public void Depots_and_deadheads_that_the_railway_lacks_stay_as_planned()
    {
        _crews.Add("stops_supplement.txt", "stop_id,parent_station", "shed,", "siding,C")
            .Add("trips_supplement.txt", "route_id,service_id,trip_id,TODS_trip_type", "R,all,pull,pull-out")
            .Add(
                Events,
                "all,3,1,Operator,Report Time,,shed,08:30:00,,shed,08:30:00,",
                "all,3,2,Operator,Pull-Out,pull,shed,08:45:00,2,A,08:55:00,2",
                "all,3,11,Operator,Shunt,,D,09:25:00,,shed,09:35:00,",
                "all,3,12,Operator,Shunt,,shed,09:40:00,,siding,09:55:00,",
                "all,3,13,Operator,Sign-off,,C,10:00:00,,C,10:05:00,");

        Assert.Equal("3 driver A 08:30: work fast A-D, taxi 09:25+1800 D-C; C 10:05", _crews.Duties[2]);
        Assert.Contains(":11: a trip is no train of the railway", Assert.Single(_crews.Warnings));
    }

    [Fact]
    public void An_event_that_spans_trains_only_lengthens_the_duty() => Assert.Equal(
        "3 driver A 08:00: work fast A-D; D 16:00",
        _crews.Add(Events, "all,3,1,Operator,On duty,,A,08:00:00,,D,16:00:00,").Duties[2]);

    [Fact]
    public void The_way_from_signing_on_need_not_be_listed()
    {
        _crews.Add(
            Events,
            "all,3,1,,sign-in,,C,08:20:00,,C,08:30:00,",
            "all,3,11,,sign-off,,C,09:50:00,,C,09:55:00,");

        Assert.Equal(
            "3 driver C 08:20: taxi 08:30+1800 C-A, work fast A-D, taxi 09:21+1740 D-C; C 09:55", _crews.Duties[2]);
        Assert.Contains("a taxi is assumed, and 1 more like it", Assert.Single(_crews.Warnings));
    }

    [Fact]
    public void A_bus_is_a_journey_without_a_train_and_its_own_driver_is_no_stand_by()
    {
        var crews = new TinyCrews(Events) { HasFeed = true }.Add(
            Events,
            "all,3,20,Operator,Passenger,bus,D,09:30:00,2,A,10:10:00,2",
            "all,4,1,Operator,Sign-on,,D,09:20:00,,D,09:20:00,",
            "all,4,2,Operator,Operator,bus,D,09:30:00,2,A,10:10:00,2");

        Assert.Equal(
            [.. TinyCrews.Usual[..2], "3 driver A 09:00: work fast A-D, taxi 09:30+2400 D-A; A 10:10"], crews.Duties);
        Assert.Contains(crews.Warnings, warning => warning.Contains($"{Events}:11: a duty is left out"));
    }

    [Fact]
    public void Without_the_feed_a_trip_between_stops_that_the_railway_lacks_is_another_mode() => Assert.Equal(
        TinyCrews.Usual, _crews.Add(Events, "all,4,1,Operator,Operator,77,mill,09:30:00,2,quay,10:10:00,2").Duties);

    [Fact]
    public void A_duplicate_trip_is_its_train()
    {
        var listedTwice = TinyCrews.Railway.FindTrain("fast")! with { Duplicates = [new("twin")] };
        var crews = new TinyCrews(Events) { On = TinyCrews.Railway.With(listedTwice) };

        Assert.Equal(TinyCrews.Usual, crews.With(Events, "fast", "twin").Duties);
    }

    [Theory]
    [InlineData("Run-as-directed", "4 driver C 06:00: ; C 14:00")]
    [InlineData("Stand by", "4 driver C 06:00: ; C 14:00")]
    [InlineData("Training", null)]
    public void A_run_without_trains_is_a_stand_by_only_if_it_says_so(string type, string? expected) => Assert.Equal(
        expected, _crews.Add(Events, $"all,4,1,Operator,{type},,C,06:00:00,,C,14:00:00,").Duties.ElementAtOrDefault(3));

    [Theory]
    [InlineData("", "driver")]
    [InlineData("Locomotive Engineer", "driver")]
    [InlineData("LOKFØRER", "driver")]
    [InlineData("Assistant  Engineer", "assistant engineer")]
    [InlineData("Conductor", "conductor")]
    public void The_job_gives_the_role(string job, string role)
    {
        _crews.With(Events, "3,10,Operator", $"3,10,{job}")
            .Add("rules.json", """{ "roles": { "Lokfører": "Driver" } }""");

        Assert.Equal(role, _crews.Roster.Duties[2].Role);
    }

    [Fact]
    public void A_run_with_two_jobs_is_a_drivers()
    {
        _crews.With(Events, "1,20,Operator", "1,20,Guard");

        Assert.StartsWith("1 driver A 07:45: ride out A-D, work back", _crews.Duties[0]);
        Assert.Contains(_crews.Warnings, warning => warning.Contains($"{Events}:3: a duty has a second role"));
    }

    [Theory]
    [InlineData("calendar_supplement.txt", Periods, "other,0,1,1,1,1,1,1,20300101,20301231")]
    [InlineData("calendar_dates_supplement.txt", "service_id,date,exception_type", "other,20300604,1")]
    [InlineData("calendar_dates.txt", "service_id,date,exception_type", "other,20300604,1")]
    [InlineData("employee_run_dates.txt", "date,service_id,run_id,employee_id", "20300603,all,1,P\n20300604,other,3,P")]
    [InlineData("rules.json", "", """{ "services": ["all"] }""")]
    public void The_date_picks_among_services_with_the_same_trips(string file, string header, string rows)
    {
        _crews.Add(Events, $"other,3,1,{Fast}");
        Assert.Contains(":10: the services 'all' and 'other' both work trains of this day", _crews.Refusal);

        Assert.Equal(TinyCrews.Usual, _crews.Add(file, header, rows).Duties);
    }

    [Fact]
    public void A_supplement_changes_the_calendar_of_the_feed_and_keeps_what_it_leaves_empty()
    {
        var crews = new TinyCrews(Events) { HasFeed = true }.Add(Events, $"sundays,3,1,{Fast}");
        Assert.Equal(TinyCrews.Usual, crews.Duties);

        crews.Add("calendar_supplement.txt", "service_id,monday,TODS_delete", "sundays,1,");
        Assert.Equal(["1", "2", "all/3", "sundays/3"], crews.Roster.Duties.Select(duty => duty.Id));

        crews.Add("calendar_supplement.txt", "all,,1");
        Assert.Equal([TinyCrews.Usual[2]], crews.Duties);
    }

    [Fact]
    public void Without_a_calendar_the_trips_show_which_services_run()
    {
        _crews.With(Events, "all,3", "depot,3").Add(
            Events,
            "sunday,1,1,Operator,Operator,late,A,10:00:00,2,D,10:30:00,2",
            "saturday,1,1,Operator,Operator,early,D,06:00:00,2,A,06:30:00,2",
            $"saturday,1,2,{Fast}");

        Assert.Equal(TinyCrews.Usual, _crews.Duties);
        Assert.StartsWith($"{Events}:10: a service is left out", Assert.Single(_crews.Warnings));
    }

    [Fact]
    public void A_date_without_runs_is_refused() => Assert.Equal(
        $"{Events}: none of its services runs on 2030-06-03; they are all",
        _crews.Add("calendar.txt", Periods, "all,0,0,0,0,0,1,1,20300101,20301231").Refusal);

    [Fact]
    public void The_people_are_those_of_the_date()
    {
        _crews.Add(
            "employee_run_dates.txt",
            "date,service_id,run_id,employee_id", "20300603,all,1,P1", "20300603,all,1,P2", "20300604,all,2,P3");

        Assert.Equal(["P1, P2", null, null], _crews.Roster.Duties.Select(duty => duty.Person));
    }

    [Theory]
    [InlineData("Operator,back,B2", "Ride,back,B2", "no duty drives 1 leg of train 2A02; a plan has to find a driver")]
    [InlineData("Operator,fast", "Ride,fast", "the crew is not checked on 3 legs of train 1X01")]
    [InlineData("Passenger", "Cushions", "two duties drive 1 leg of train 2A01")]
    [InlineData("Operator", "Maskinist", "no duty is a driver's")]
    public void Legs_without_one_driver_are_told(string part, string replacement, string expected) => Assert.StartsWith(
        $"{Events}: {expected}", Assert.Single(_crews.With(Events, part, replacement).Warnings));
}
