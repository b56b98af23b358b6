/* What a port supplies. All of it is called from within faa20_poll. */
#ifndef FAA20_BOARD_H
#define FAA20_BOARD_H

#include "faa20.h"

#ifdef __cplusplus
extern "C" {
#endif

/* FAA20_REGISTER_SWITCHES or FAA20_REGISTER_INPUT_PINS. */
uint32_t faa20_board_read(enum faa20_register name);

/* The LEDs, the output pins, the watchdog, the three clocks or a serial format. Ignore those that you lack. */
void faa20_board_write(enum faa20_register name, uint32_t value);

/* Whether the UART can take a byte now; and that byte. */
int faa20_board_serial_ready(enum faa20_com port);
void faa20_board_serial_send(enum faa20_com port, uint8_t byte);

/*
 * Flash, by the even addresses of the flash map; a word's high byte comes first. The shim keeps the rules: it asks only
 * for words inside a sector, programs only blank ones, and never changes the boot sector. Return 0 for a failure.
 */
uint16_t faa20_board_flash_read(uint32_t address);
int faa20_board_flash_program(uint32_t address, uint16_t word);
int faa20_board_flash_erase(uint32_t sector_address);

#ifdef __cplusplus
}
#endif

#endif
