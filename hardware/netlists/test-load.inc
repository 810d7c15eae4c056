* The loop front end, with the designators of ../loop.svg and ../interlocks.svg. Node 0 is the board's neutral bar.
* enable, connect and alive are 0 or 1. voltage, clamp and load are the metering chip's three inputs.
* shorted=1 is a failed triac, and welded=1 a failed relay. varistor is RV1's rating in volts.
.include values.inc

.subckt loop line house enable connect alive voltage clamp load watts lead shorted=0 welded=0 varistor=510
* The load has its own pair of leads, so that their drop stays out of the measurement.
Rleads line fused 0.25
Bk3 fused relay I = v(fused, relay) * (max(v(closed), {welded}) * 100 + 1n)
Vt2 relay heater 0
R30 heater triac {TestLoadOhm}
Bq2 triac 0 I = v(triac) * (max(v(conducting) / (0.1 + 1k * (1 - v(conducting))), {shorted} * 10) + 1n)
R52 triac snubber 10
C14 snubber 0 47n
Bwatts watts 0 V = i(Vt2) * v(heater, triac)

* A varistor passes 1 mA at 1.6 times its rating, less a tenth for tolerance, and its current goes as the 30th power.
Vrv1 fused rv1 0
Brv1 rv1 0 I = 1m * sgn(v(rv1)) * pow(abs(v(rv1)) / (1.44 * {varistor}), 30)

* U24 lets K3 close for 0.7 s on each request.
Au24 connect 0 0 allowed allowed
.model allowed oneshot(cntl_array=[-1 1] pw_array=[{0.7 * 1Meg * 1u} {0.7 * 1Meg * 1u}] retrig=FALSE
+ clk_trig=0.5 pos_edge_trig=TRUE out_low=0 out_high=1 rise_time=10u fall_time=10u)
Bclosed closed 0 V = v(connect) * v(allowed) * v(alive)

* U11A takes one request in each period, and U11B times the pulse: 0.7 RC each.
Au11a enable 0 0 period period
Au11b period 0 0 window window
.model period oneshot(cntl_array=[-1 1] pw_array=[{0.7 * 1.21Meg * 1u} {0.7 * 1.21Meg * 1u}] retrig=FALSE
+ clk_trig=0.5 pos_edge_trig=TRUE out_low=0 out_high=1 rise_time=10u fall_time=10u)
.model window oneshot(cntl_array=[-1 1] pw_array=[{0.7 * 215k * 1u} {0.7 * 215k * 1u}] retrig=FALSE
+ clk_trig=0.5 pos_edge_trig=TRUE out_low=0 out_high=1 rise_time=10u fall_time=10u)
Bgate gate 0 V = v(enable) * v(window) * v(alive)

* U8 and Q2 change state only within 20 V of a zero crossing.
Bu8 0 latched I = (v(gate) - v(latched)) * (0.25m * (1 + tanh(20 - abs(v(line)))) + 1p)
Cu8 latched 0 10n
Bconducting conducting 0 V = 0.5 * (1 + tanh((v(latched) - 0.5) * 40))

R31 line voltage 1Meg
R32 voltage 0 1k
C10 voltage 0 33n

* The clamp's lead floats: T3 passes its current, and has 20 pF across its barrier.
Vt1 line house 0
Ft1 lead hot Vt1 {1 / 2000}
Vt3 hot lead 0
Ct3 lead 0 20p
Rt3 lead 0 10G
Ft3 0 burden Vt3 1
R33 burden 0 0.75
R38 burden clamp 1k
C11 clamp 0 33n

Ft2 minus plus Vt2 {1 / 1000}
Xb plus minus ibp ibn channelb
Eload load 0 ibp ibn 1
.ends

.subckt channelb plus minus ibp ibn
R34 plus minus 51.1
R53 plus bias 1.07k
R54 minus bias 1.07k
R39 plus ibp 1k
R50 minus ibn 1k
C12 ibp 0 33n
C13 ibn 0 33n
Vdd vdd 0 3.3
R55 vdd bias 2.1k
R56 bias 0 1.2k
C15 bias 0 10u
.ends
