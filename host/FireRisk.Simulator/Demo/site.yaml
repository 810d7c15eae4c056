# The demo's three buildings. Every meter in them is simulated.
version: 1
buildings:
  - name: 4 Mill Lane
    boards:
      - name: Intake
        meter: sim-mill-intake
        rated_amps: 32
        circuits:
          - { name: riser, breaker: gG32, cable: { metres: 18, mm2: 10 } }
      - name: Flat 1
        meter: sim-mill-1
        fed_by: Intake
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 24, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 20, mm2: 1.5 } }
      - name: Flat 2
        meter: sim-mill-2
        fed_by: Intake
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 26, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 22, mm2: 1.5 } }
      - name: Flat 3
        meter: sim-mill-3
        fed_by: Intake
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 24, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 20, mm2: 1.5 } }
      - name: Flat 4
        meter: sim-mill-4
        fed_by: Intake
        circuits:
          - { name: sockets, breaker: C16, cable: { metres: 55, mm2: 2.5, metal: aluminium } }
          - { name: lights, breaker: B10, cable: { metres: 22, mm2: 1.5 } }
      - name: Flat 5
        meter: sim-mill-5
        fed_by: Intake
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 28, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 24, mm2: 1.5 } }
      - name: Flat 6
        meter: sim-mill-6
        fed_by: Intake
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 28, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 24, mm2: 1.5 } }
      - name: Laundry
        meter: sim-mill-laundry
        fed_by: Intake
        rcd: true
        circuits:
          - { name: machines, breaker: B16, cable: { metres: 12, mm2: 2.5 } }
  - name: 12 Orchard Road
    boards:
      - name: Ground floor
        meter: sim-orchard-1
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 22, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 18, mm2: 1.5 } }
      - name: First floor
        meter: sim-orchard-2
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 22, mm2: 2.5 } }
          - { name: lights, breaker: B10, cable: { metres: 18, mm2: 1.5 } }
      - name: Attic
        meter: sim-orchard-3
        rcd: true
        circuits:
          - { name: sockets, breaker: B16, cable: { metres: 16, mm2: 2.5 } }
  - name: Harbour Court
    boards:
      - name: Intake
        meter: sim-harbour-intake
        phases: 3
        rated_amps: 100
        circuits:
          - { name: riser, breaker: gG63, phases: 3, cable: { metres: 24, mm2: 16 } }
      - name: Flat 1
        meter: sim-harbour-flat-1
        fed_by: Intake
        via: riser
        phase: L1
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, meter: sim-harbour-plug-1, cable: { metres: 16, mm2: 2.5 } }
      - name: Flat 2
        meter: sim-harbour-flat-2
        fed_by: Intake
        via: riser
        phase: L2
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, meter: sim-harbour-plug-2, cable: { metres: 18, mm2: 2.5 } }
      - name: Flat 3
        meter: sim-harbour-flat-3
        fed_by: Intake
        via: riser
        phase: L3
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, cable: { metres: 20, mm2: 2.5 } }
      - name: Flat 4
        meter: sim-harbour-flat-4
        fed_by: Intake
        via: riser
        phase: L1
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, cable: { metres: 22, mm2: 2.5 } }
      - name: Flat 5
        meter: sim-harbour-flat-5
        fed_by: Intake
        via: riser
        phase: L2
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, cable: { metres: 24, mm2: 2.5 } }
      - name: Flat 6
        fed_by: Intake
        via: riser
        phase: L3
        rated_amps: 40
        rcd: true
        circuits:
          - { name: kitchen, breaker: B16, cable: { metres: 26, mm2: 2.5 } }
