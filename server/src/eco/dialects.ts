/** The procedures with which an ECO script makes each kind of change, tool by tool. Its other lines are the same for all. */

export interface Procedures {
  readonly tools: string;
  /** Whether the tool wants a backslash before the brackets and slashes that are part of a name. */
  readonly escapesNames: boolean;
  /** The command that takes an instance and a cell, and the definition that it needs. */
  readonly resize: readonly [command: string, definition?: string];
  /** Needed by `swap`, `merge` and `tie`. */
  readonly connect: string;
  readonly swap: string;
  readonly merge: string;
  readonly tie: string;
  readonly place: string;
  readonly fill: string;
  readonly latency: string;
  /** Run once after instances are made. */
  readonly supplies: string;
}

const TIE_COMMENT =
  "# Puts a spare input on a new net. Drive that with a tie cell, of the level that its name ends in.";

const OPENROAD: Procedures = {
  tools: "OpenSTA or OpenROAD",
  escapesNames: true,
  resize: ["replace_cell"],
  connect: `# Puts pins of an instance on nets, given in pairs.
proc eco_connect {instance name nets} {
  foreach {pin net} $nets {
    # Older versions cannot find a name with escapes, and fail in silence.
    if {[connect_pin $net $name/$pin] == 0} {
      sta::connect_pin_cmd $instance [[$instance cell] find_port $pin] $net
    }
  }
}`,
  swap: `# Exchanges a gate's inputs. "pins" pairs each pin with the pin whose net it takes.
proc eco_swap {gate pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets $pin [get_nets -of_objects [get_pins $gate/$old]] }
  foreach {pin old} $pins {pin net} $nets { disconnect_pin $net [get_pins $gate/$old] }
  eco_connect [get_cells $gate] $gate $nets
}`,
  merge: `# Replaces flops by a bank. "pins" pairs each pin of the bank with a pin whose net it takes.
proc eco_merge {bank cell members pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets $pin [get_nets -of_objects [get_pins $old]] }
  foreach member $members { delete_instance $member }
  set instance [make_instance $bank $cell]
  eco_connect $instance $bank $nets
}`,
  tie: `${TIE_COMMENT}
proc eco_tie {instance pin net} { eco_connect [get_cells $instance] $instance [list $pin [make_net $net]] }`,
  place: `# Takes microns. OpenSTA has no placement, and passes over these.
proc eco_place {instance x y orientation} {
  if {[info commands place_inst] ne ""} {
    place_inst -name [list $instance] -location [list $x $y] -orientation $orientation -status PLACED
  }
}`,
  fill: `# Fillers bear on no timing, and OpenSTA passes over these.
proc eco_unfill {instance} {
  if {[info commands place_inst] ne ""} { delete_instance $instance }
}
proc eco_fill {instance cell x y orientation} {
  if {[info commands place_inst] ne ""} {
    place_inst -name $instance -cell $cell -location [list $x $y] -orientation $orientation -status PLACED
  }
}`,
  latency: `proc eco_latency {pin args} { set_clock_latency {*}$args [get_pins $pin] }`,
  supplies: `# Puts the new cells' supply pins on their nets, by the rules of add_global_connection.
if {[info commands global_connect] ne ""} { global_connect }`,
};

const INNOVUS: Procedures = {
  tools: "Innovus",
  escapesNames: false,
  resize: [
    "eco_resize",
    `# The places below are legal, and must not be refined.
setEcoMode -refinePlace false -updateTiming false
proc eco_resize {instance cell} { ecoChangeCell -inst [list $instance] -cell $cell }`,
  ],
  connect: `proc eco_net {pin} { get_object_name [get_nets -of_objects [get_pins [list $pin]]] }`,
  swap: `# Exchanges a gate's inputs. "pins" pairs each pin with the pin whose net it takes.
proc eco_swap {gate pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets $pin [eco_net $gate/$old] }
  foreach {pin net} $nets { attachTerm $gate $pin $net }
}`,
  merge: `# Replaces flops by a bank. "pins" pairs each pin of the bank with a pin whose net it takes.
proc eco_merge {bank cell members pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets $pin [eco_net $old] }
  foreach member $members { deleteInst $member }
  addInst -cell $cell -inst $bank
  foreach {pin net} $nets { attachTerm $bank $pin $net }
}`,
  tie: `${TIE_COMMENT}
proc eco_tie {instance pin net} { addNet $net; attachTerm $instance $pin $net }`,
  place: `# Takes microns.
proc eco_place {instance x y orientation} { placeInstance $instance $x $y $orientation -placed }`,
  fill: `proc eco_unfill {instance} { deleteInst $instance }
proc eco_fill {instance cell x y orientation} {
  addInst -physical -cell $cell -inst $instance -loc [list $x $y] -ori $orientation
}`,
  latency: `set_interactive_constraint_modes [all_constraint_modes -active]
proc eco_latency {pin args} { set_clock_latency {*}$args [get_pins [list $pin]] }`,
  supplies: `# Puts the new cells' supply pins on their nets, by the rules of globalNetConnect.
applyGlobalNets`,
};

const SYNOPSYS: Procedures = {
  tools: "IC Compiler II or PrimeTime",
  escapesNames: false,
  resize: [
    "eco_resize",
    `proc eco_resize {instance cell} {
  size_cell [get_cells -exact [list $instance]] [index_collection [get_lib_cells */$cell] 0]
}`,
  ],
  connect: `proc eco_pin {pin} { get_pins -exact [list $pin] }`,
  swap: `# Exchanges a gate's inputs. "pins" pairs each pin with the pin whose net it takes.
proc eco_swap {gate pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets [get_nets -of_objects [eco_pin $gate/$old]] }
  foreach {pin old} $pins net $nets { disconnect_net $net [eco_pin $gate/$old] }
  foreach {pin old} $pins net $nets { connect_net $net [eco_pin $gate/$pin] }
}`,
  merge: `# Replaces flops by a bank. "pins" pairs each pin of the bank with a pin whose net it takes.
proc eco_merge {bank cell members pins} {
  set nets {}
  foreach {pin old} $pins { lappend nets [get_nets -of_objects [eco_pin $old]] }
  if {[llength $members] > 0} { remove_cell [get_cells -exact $members] }
  create_cell [list $bank] [index_collection [get_lib_cells */$cell] 0]
  foreach {pin old} $pins net $nets { connect_net $net [eco_pin $bank/$pin] }
}`,
  tie: `${TIE_COMMENT}
proc eco_tie {instance pin net} { create_net [list $net]; connect_net [list $net] [eco_pin $instance/$pin] }`,
  place: `# Takes microns. PrimeTime has no placement, and passes over these.
proc eco_place {instance x y orientation} {
  if {[info commands set_cell_location] ne ""} {
    set_cell_location [get_cells -exact [list $instance]] -coordinates [list $x $y] -orientation $orientation
  }
}`,
  fill: `# Fillers bear on no timing, and PrimeTime passes over these.
proc eco_unfill {instance} {
  if {[info commands set_cell_location] ne ""} { remove_cell [get_cells -exact [list $instance]] }
}
proc eco_fill {instance cell x y orientation} {
  if {[info commands set_cell_location] ne ""} {
    set filler [create_cell $instance [index_collection [get_lib_cells */$cell] 0]]
    set_cell_location $filler -coordinates [list $x $y] -orientation $orientation
  }
}`,
  latency: `proc eco_latency {pin args} { set_clock_latency {*}$args [get_pins -exact [list $pin]] }`,
  supplies: `# Puts the new cells' supply pins on their nets.
if {[info commands connect_pg_net] ne ""} { connect_pg_net -automatic }`,
};

export const DIALECTS = {
  openroad: OPENROAD,
  opensta: OPENROAD,
  innovus: INNOVUS,
  icc2: SYNOPSYS,
  primetime: SYNOPSYS,
};

export type Dialect = keyof typeof DIALECTS;
