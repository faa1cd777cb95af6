import type { userOf } from '../../test/e2e/user.ts'

type User = ReturnType<typeof userOf>

/** The notch of the Fichera corner faces away from the usual view. */
export async function turnToNotch(user: User): Promise<void> {
  for (let turn = 0; turn < 8; turn++) await user.picture(/./).first().press('ArrowLeft')
}
