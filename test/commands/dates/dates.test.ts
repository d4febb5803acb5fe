import { expect } from "chai";
import fc from "fast-check";
import { clockFromMilliseconds, zoneNamed } from "../../../machine/time/clock.ts";
import { formatClock } from "../../../machine/time/format.ts";
import { parseTime } from "../../../machine/time/parse.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { fuzzing } from "../../fuzz/settings.ts";
import { expectLines } from "../../support/expect-lines.ts";
import { useSite } from "../../support/site.ts";

const GMT = zoneNamed("gmt");
/** A Tuesday. */
const NOW = clockFromMilliseconds(Date.UTC(1979, 8, 25, 12));

describe("time strings", () => {
  const READINGS = {
    "December 15, 1979": "1979-12-15 12:00:00",
    "15 apr 1844 745.5": "1844-04-15 07:45:30",
    "2/29/04 12 midnight": "2004-02-29 00:00:00",
    "March 7, 1985 noon": "1985-03-07 12:00:00",
    "Dec 25 12 midnight": "1979-12-25 00:00:00",
    "Sep 25 10:00": "1980-09-25 10:00:00",
    "10a +1 hour": "1979-09-26 11:00:00",
    "Sep 1": "1980-09-01 12:00:00",
    "Dec 15 5:45 pm": "1979-12-15 17:45:00",
    "1979-12-15T10:00": "1979-12-15 10:00:00",
    "10a": "1979-09-26 10:00:00",
    "today 10a": "1979-09-25 10:00:00",
    "10/1 -1 day +1 month": "1979-10-31 12:00:00",
    "2.5 days -20min": "1979-09-27 23:40:00",
    "Tue after Mon on or after Nov 1": "1979-11-06 12:00:00",
    "5 hours 27 minutes before now": "1979-09-25 06:33:00",
    tuesday: "1979-10-02 12:00:00",
    "FW198412 wed": "1984-03-21 12:00:00",
    "841013124523.982222": "1984-10-13 12:45:23",
    "this_month/1/this_year": "1979-09-01 12:00:00",
  };
  for (const [typed, expected] of Object.entries(READINGS)) {
    it(`reads ${typed}`, () =>
      expect(formatClock("iso_date_time", parseTime(`${typed} gmt`, NOW), GMT)).to.equal(`${expected} gmt`));
  }

  const REFUSALS = {
    "2/30/85": "day of the month",
    "13/1/85": "month number",
    "13:00 pm": "exceeds 12",
    "25:00": "converting a time string",
    "Monday 9/25/79": "indicated day of the week",
    "today tomorrow": "date value has been given more than once",
    teatime: "unknown word",
    "+9000 years": "after 9999",
    "-99999999999 weeks": "before 0001",
  };
  for (const [typed, message] of Object.entries(REFUSALS)) {
    it(`refuses ${typed}`, () => expect(() => parseTime(typed, NOW)).to.throw(message));
  }

  it("gives a time or a clear error for any words, and reads back what it writes (fuzz)", () => {
    const word = fc.constantFrom(
      ..."1 31 99999999999999999999 1e9 . : / - + , jan mon days yr am noon est after on or this month fw".split(" "),
      " ",
    );
    fc.assert(
      fc.property(fc.array(word, { maxLength: 8 }), (words) => {
        let clock;
        try {
          clock = parseTime(`${words.join("")} gmt`, NOW);
        } catch (error) {
          return isStatus(error);
        }
        return parseTime(formatClock("calendar_clock", clock, GMT), NOW) === clock;
      }),
      fuzzing(3000),
    );
  });
});

describe("time formats", () => {
  const site = useSite();
  const at = "1979-09-08 02:42:25.048634 mst -zone mst";

  it("edit selectors through pictures", () =>
    expectLines(site, {
      [`clock "^mn ^z9dm, ^9999yc ^zn" ${at}`]: "September  8, 1979 Mountain Standard Time",
      [`clock "^Hd^99v.9MH ^99.(6)9UM^zd ^Hh^mi" ${at}`]: "0242.4 25.048634-0700 02A",
      [`clock "^dc ^dy ^dw ^fi^fw ^Z9v.ZZZHd <^<multics_time>>" ${at}`]: "722702 251 6 FW936 2.706 <02:42>",
      [`clock ^9yc ${at}`]: /^clock: .* 1979 does not fit the picture 9.$/,
      [`clock ^qq ${at}`]: "clock: The format string contains a selector which is not defined. ^qq",
    }));

  it("give intervals in the units asked for", () =>
    expectLines(site, {
      'dti "3/7/85 12:00" "3/9/86 12:30:01.555"': "1 yr 2 da 30 min 1.56 sec",
      "dti 3/1/85 1/31/84 -zero_units": "-1 yr -1 mo -1 da 0 hr 0 min 0 sec",
      "dti 1/1/1901 1/1/9999 -units mo; dti now": "97176 mo\n0 sec",
      "dti 25hours -long -fd 3 -units day hour; dti 25hours -fd 3 -units day": "1 day 1 hour\n1.042 da",
      "dti now -units moon": "date_time_interval: Unknown offset name. moon",
    }));

  it("know the world's zones and their summer time", () =>
    expectLines(site, {
      "clock iso_date_time 2020-07-01 12:00 gmt -zone America/New_York": "2020-07-01 08:00:00 edt",
      "time 2020-01-01 12:00+0530 -zone europe/paris": "07:30",
      "time -zone mars": "time: The time zone is not acceptable. mars",
      'dteq "1/2/03 01:00" "1/2/03 02:00" -date': "true",
    }));
});
