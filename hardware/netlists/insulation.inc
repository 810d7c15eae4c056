* The portable insulation tester, with the designators of ../insulation.svg. Node 0 is the ESP32's ground.
* Controls: power, high (500 V) and ref are 0 or 1; range is 0 to 4.
* The source, relays and amplifiers are behavioural; their figures are the ratings in ../parts.md.
.include values.inc

.subckt insulation hv earth pe power high ref range current volts lowvolts live pinchoff=-2.5
Vcom com 0 {PedestalVolts}

* PS1: regulated, with its own 5 mA limit. It cannot sink current.
Bset set com V = v(power) * (250 + 250 * v(high)) * {SourceOpenCircuitRatio}
Bps1 com ps I = 2.5m * (1 + tanh((v(set) - v(ps)) * 10))
Cps1 ps com 10n
Rps1 ps com 10Meg

* Q1 pinches off when R1 drops its threshold voltage.
D1 ps drain blocking
Mq1 drain limit source source depletion
R1 source limit 1.58k
R2 limit out 13.3k

* K2 changes over to the reference. K1 is normally closed, and opened by the source's own supply.
Bk2nc out inner I = v(out, inner) * (1 - v(ref) + 1p)
Bk2no out reference I = v(out, reference) * (v(ref) + 1p)
R3 reference return {ReferenceOhm}
Bk1 hv discharge I = v(hv, discharge) * (1 - v(power) + 1p)
R4 discharge earth {DischargeOhm}
Cwiring hv earth 20p

* K4 and K5 join the leads to the logic only while no mains has been seen for 100 ms. They take 2 ms to open.
Bk4 inner hv I = v(inner, hv) * (v(joined) + 1p)
Bk5 return earth I = v(return, earth) * (10 * v(joined) + 1p)
Bu10b 0 held I = v(live) * (1 - v(held)) * 0.35m - v(held) * 7u
Cu10b held 0 1u
Bjoined joined 0 V = max(0, min(1, (0.5 - v(held)) * 10))

R5 out tap {DividerTopOhm}
R6 tap com {DividerBottomOhm}
C1 tap com {DividerFarad}
Xu2a tap com volts amplifier gain=1
Xu2b tap com lowvolts amplifier gain={1 + 40k / 10k}

* U1 grounds one shunt at a time.
X10 return com range shunt ohm=100 code=0
X11 return com range shunt ohm=470 code=1
X12 return com range shunt ohm=2.2k code=2
X13 return com range shunt ohm=10k code=3
X14 return com range shunt ohm=47k code=4
C2 return com {ShuntFarad}
D2a return com lowleakage
D2b com return lowleakage
R15 return filtered {FilterOhm}
C3 filtered com {FilterFarad}
Xu2c filtered com current amplifier gain={1 + 90k / 10k}

* Only mains takes the terminal below earth, so U3 sees it even during a test.
R20 hv sense 20Meg
R21 sense com 100k
D4 0 sense blocking
Bu3 lead 0 V = 0.5 * (1 + tanh((3.3 * 3.92k / (100k + 3.92k) - v(sense)) * 500))

* U26 sees the logic leave earth while K5 is closed, and J2 leave the logic while it is open.
R25 pe lifted 20Meg
R27 earth lifted 20Meg
R26 lifted com 100k
D5 0 lifted blocking
C16 pe 0 2.2n
Bu26 frame 0 V = 0.5 * (1 + tanh((3.3 * 3.92k / (100k + 3.92k) - v(lifted)) * 500))
Bu27 live 0 V = max(v(lead), v(frame))

.model depletion NMOS level=1 vto={pinchoff} kp=0.1 rd=80
.ends

.subckt shunt top bottom range ohm=1 code=0
Bswitched top bottom I = v(top, bottom) * (max(0, 1 - abs(v(range) - {code})) / ({ohm} + {RangeSwitchOhm}) + 3p)
.ends

* Rail to rail on 3.3 V, with 10 uV of offset and 200 pA of bias.
.subckt amplifier in com out gain=1
Ibias in 0 200p
Bout out 0 V = min(3.27, max(0.03, v(com) + {gain} * (v(in, com) + 10u)))
.ends

.model blocking D is=1n n=1.8
.model lowleakage D is=1f n=1.1
