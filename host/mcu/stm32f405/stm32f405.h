/* The few registers of the STM32F405 that this port uses. */
#ifndef STM32F405_H
#define STM32F405_H

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define NVIC_ENABLE(irq) REGISTER(0xE000E100 + 4 * ((irq) / 32))
#define NVIC_DISABLE(irq) REGISTER(0xE000E180 + 4 * ((irq) / 32))
#define NVIC_BIT(irq) (1u << (irq) % 32)
#define SCB_AIRCR REGISTER(0xE000ED0C)
#define SCB_CPACR REGISTER(0xE000ED88)

#define TIM2_CONTROL REGISTER(0x40000000)
#define TIM2_COUNT REGISTER(0x40000024)

typedef struct {
  volatile uint32_t status, data, baud, control1, control2, control3;
} Usart;

#define USART1 ((Usart *)0x40011000)
#define USART2 ((Usart *)0x40004400)

enum { USART1_IRQ = 37, USART2_IRQ = 38 };

/* A port defines those that it needs. The others, and every fault, reset the chip. */
void systick_handler(void);
void usart1_handler(void);
void usart2_handler(void);

#endif
