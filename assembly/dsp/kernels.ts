// A second entry file of the portable modules. An export keeps its name and arguments through the optimiser, so that
// the C translation can find a kernel and call its twin in host/mcu/translated. These are no part of any interface.

export { densePortable as kernelDense } from "./dense";
