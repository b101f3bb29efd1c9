import { format, step, ThenError } from 'playwright-stages';
import { ShopRefusal } from '../fixtures/shop-api.js';

/** Checks what a call marked with `expectingError()` threw, in the shop's own words. */
export class ThenRefusal extends ThenError {
  @step({ format: [format.quoted] })
  the_shop_refuses_with(reason: string) {
    this.an_error_is_thrown(ShopRefusal, reason);
  }
}
